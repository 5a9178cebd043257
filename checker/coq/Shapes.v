(* Every shape is an affine image of the unit disc or of a sector of it. *)

From Coq Require Import Reals List Bool Lra Psatz.
From Covercert Require Import Geometry Enclosures Convexity Sectors.
Open Scope R_scope.

Inductive motion' := Shift' (v : vector) | Turn' (c : vector) (t : number) | Mirror' (a b : vector).

Inductive shape' :=
  | Disc' (c : vector) (r : number)
  | Ellipse' (c : vector) (a b t : number)
  | Sector' (c : vector) (r t a : number)
  | Moved' (m : motion') (s : shape')
  | Grown' (k : number) (s : shape')
  | Stretched' (u v : vector) (s : shape').

Definition motion_of m :=
  match m with
  | Shift' v => Shift (place v)
  | Turn' c t => Turn (place c) (real t)
  | Mirror' a b => Mirror (place a) (place b)
  end.

Fixpoint shape_of s :=
  match s with
  | Disc' c r => Disc (place c) (real r)
  | Ellipse' c a b t => Ellipse (place c) (real a) (real b) (real t)
  | Sector' c r t a => Sector (place c) (real r) (real t) (real a)
  | Moved' m s => Moved (motion_of m) (shape_of s)
  | Grown' k s => Grown (real k) (shape_of s)
  | Stretched' u v s => Stretched (place u) (place v) (shape_of s)
  end.

(* Turns every test known to have passed into the fact that it shows. *)
Ltac facts := repeat match goal with
  | H : _ && _ = true |- _ => apply andb_prop in H; destruct H
  | H : is_positive _ = true |- _ => apply is_positive_sound in H
  | H : less _ _ = true |- _ => apply less_sound in H
  end.

(* The affine map that takes (0, 0), (1, 0) and (0, 1) to o, a and b. *)
Definition spanned (o a b q : point) : point := plus o (linear (minus a o) (minus b o) q).
Definition affine (f : point -> point) := forall o a b q, f (spanned o a b q) = spanned (f o) (f a) (f b) q.

Ltac same_point := unfold spanned, move, Rdiv; coordinates; apply (f_equal2 pair); ring.

Lemma move_affine m : affine (move m).
Proof.
  destruct m as [v|c t|a b]; unfold move, rotate, Rdiv;
    [|generalize (direction t) | generalize (/ norm2 (normal (minus b a))), (normal (minus b a))];
    unfold affine; intros; same_point.
Qed.

Definition unit_shape (angle : option number) (q : point) : Prop :=
  match angle with None => norm2 q <= 1 | Some a => unit_sector (real a) q end.

Record frame := Frame { origin : vector; east : vector; north : vector; middle : vector; opening : option number }.

Definition frames (f : frame) (set : point -> Prop) : Prop := forall p,
  set p <-> exists q, unit_shape (opening f) q /\ p = spanned (place (origin f)) (place (east f)) (place (north f)) q.

Definition image (g : vector -> vector) (f : frame) (center : vector) :=
  Frame (g (origin f)) (g (east f)) (g (north f)) center (opening f).

Lemma frames_image g' g f c set : affine g -> (forall p, place (g' p) = g (place p)) ->
  frames f set -> frames (image g' f c) (fun p => exists q, set q /\ p = g q).
Proof.
  intros A twin F p. cbn [image origin east north opening]. rewrite !twin. split.
  - intros (? & (q & ? & ->)%F & ->). exists q. now rewrite A.
  - intros (q & ? & ->). rewrite <- A. eexists. split; [apply F; eauto | easy].
Qed.

Lemma disc_spanned c r p : 0 < r -> inside (Disc c r) p <->
  exists q, norm2 q <= 1 /\ p = spanned c (plus c (r, 0)) (plus c (0, r)) q.
Proof.
  intros Hr. assert (0 < r * r) by nra. cbn [inside]. split.
  - intros Hp. exists (times (1 / r) (minus p c)). split.
    + apply Rmult_le_reg_l with (r * r); [easy|].
      replace (r * r * norm2 _) with (norm2 (minus p c)) by (coordinates; field; lra). lra.
    + destruct p. unfold spanned. coordinates. f_equal; field; lra.
  - intros (q & Hq & ->). replace (norm2 _) with (r * r * norm2 q) by (unfold spanned; coordinates; ring). nra.
Qed.

Lemma ellipse_spanned c a b t p : inside (Ellipse c a b t) p <-> exists q, norm2 q <= 1 /\
  p = spanned c (plus c (times a (direction t))) (plus c (times b (normal (direction t)))) q.
Proof. split; intros (q & ? & ->); exists q; (split; [easy | same_point]). Qed.

Lemma sector_spanned c r t a p : 0 < r -> inside (Sector c r t a) p <-> exists q, unit_sector a q /\
  p = spanned c (plus c (times r (direction t))) (plus c (times r (normal (direction t)))) q.
Proof.
  intros Hr.
  assert (E : forall d b, spanned c (plus c (times r (direction t))) (plus c (times r (normal (direction t))))
    (times d (direction b)) = plus c (times (r * d) (direction (t + b)))).
  { intros. unfold spanned. coordinates. rewrite cos_plus, sin_plus. f_equal; ring. }
  split.
  - intros (d & b & Hd & Hb & ->). assert (D : r * (d / r) = d) by (field; lra).
    exists (times (d / r) (direction (b - t))). split.
    + exists (d / r), (b - t). clear E. repeat split; nra.
    + now rewrite E, D, Rplus_minus.
  - intros (? & (d & b & Hd & Hb & ->) & ->). exists (r * d), (t + b). rewrite E. clear E. repeat split; nra.
Qed.

Section Shapes.
Context {bits : Precision}.

Definition move' m : vector -> vector :=
  match m with
  | Shift' v => fun p => plus' p v
  | Turn' c t => let d := direction' t in fun p => plus' c (linear' d (normal' d) (minus' p c))
  | Mirror' a b => let n := normal' (minus' b a) in
      fun p => minus' p (times' (div (mul (whole 2) (dot' n (minus' p a))) (norm2' n)) n)
  end.

Lemma move_place m p : place (move' m p) = move (motion_of m) (place p).
Proof. now destruct m. Qed.

Definition turned c t a b center opening :=
  let d := direction' t in Frame c (plus' c (times' a d)) (plus' c (times' b (normal' d))) center opening.

Fixpoint frame_of s : frame :=
  match s with
  | Disc' c r => Frame c (plus' c (r, whole 0)) (plus' c (whole 0, r)) c None
  | Ellipse' c a b t => turned c t a b c None
  | Sector' c r t a =>
      let half := div a (whole 2) in
      let reach := div (mul (mul (whole 4) r) (sin' half)) (mul (whole 3) a) in
      turned c t r r (plus' c (times' reach (direction' (add t half)))) (Some a)
  | Moved' m s => let f := frame_of s in let g := move' m in image g f (g (middle f))
  | Grown' k s => let f := frame_of s in image (dilate' (middle f) k) f (middle f)
  | Stretched' u v s => let f := frame_of s in image (linear' u v) f (linear' u v (middle f))
  end.

Fixpoint area' s : number :=
  match s with
  | Disc' _ r => mul (mul pi' r) r
  | Ellipse' _ a b _ => mul (mul pi' a) b
  | Sector' _ r _ a => div (mul (mul a r) r) (whole 2)
  | Moved' _ s => area' s
  | Grown' k s => mul (mul k k) (area' s)
  | Stretched' u v s => mul (abs' (cross' u v)) (area' s)
  end.

Fixpoint is_proper s : bool :=
  match s with
  | Disc' _ r => is_positive r
  | Ellipse' _ a b _ => is_positive a && is_positive b
  | Sector' _ r _ a => is_positive r && is_positive a && less a (mul (whole 2) pi')
  | Moved' (Mirror' a b) s => is_positive (norm2' (minus' b a)) && is_proper s
  | Moved' _ s => is_proper s
  | Grown' k s => is_positive k && is_proper s
  | Stretched' u v s => is_positive (abs' (cross' u v)) && is_proper s
  end.

Lemma area_real s : real (area' s) = area (shape_of s).
Proof. induction s; cbn [area shape_of]; try rewrite <- IHs; reflexivity. Qed.

Lemma middle_place s : place (middle (frame_of s)) = centroid (shape_of s).
Proof. induction s; cbn [centroid shape_of]; try rewrite <- IHs; try reflexivity. apply move_place. Qed.

Lemma is_proper_sound s : is_proper s = true -> proper_shape (shape_of s).
Proof.
  induction s as [| | |[]| |]; cbn [is_proper proper_shape shape_of motion_of]; intros; facts; auto.
Qed.

Lemma frame_sound s : proper_shape (shape_of s) -> frames (frame_of s) (inside (shape_of s)).
Proof.
  induction s as [c r|c a b t|c r t a|m s IH|k s IH|u v s IH]; intros H.
  - intros p. exact (disc_spanned (place c) (real r) p H).
  - intros p. exact (ellipse_spanned (place c) (real a) (real b) (real t) p).
  - intros p. exact (sector_spanned (place c) (real r) (real t) (real a) p (proj1 H)).
  - apply (frames_image (move' m) (move (motion_of m))); [|apply move_place | apply IH; destruct m; apply H].
    apply move_affine.
  - apply (frames_image _ (dilate (centroid (shape_of s)) (real k))); [| |apply IH, H].
    + intros [] [] [] []. same_point.
    + now rewrite <- middle_place.
  - apply (frames_image _ (linear (place u) (place v))); [|easy | apply IH, H]. intros ? ? ? ?. same_point.
Qed.

Lemma opening_proper s a : proper_shape (shape_of s) -> opening (frame_of s) = Some a -> 0 < real a < 2 * PI.
Proof.
  induction s as [| | |[]| |]; intros H E; try discriminate; try (apply IHs; [apply H | exact E]).
  injection E as <-. apply H.
Qed.

(* A shape made ready for tests: the rows take it back to the unit shape. *)
Record body := Body {
  center : vector; axes : vector * vector; rows : vector * vector;
  angle : option number; last_edge : vector; is_reflex : bool; is_convex : bool; is_invertible : bool }.

(* The rows of the inverse of the matrix with columns u and v. *)
Definition inverse u v :=
  let k := div (whole 1) (cross' u v) in (times' (neg k) (normal' v), times' k (normal' u)).

Definition body_of s : body :=
  let f := frame_of s in
  let u := minus' (east f) (origin f) in
  let v := minus' (north f) (origin f) in
  let test g := match opening f with Some a => g a | None => false end in
  Body (origin f) (u, v) (inverse u v) (opening f)
    (match opening f with Some a => direction' a | None => u end)
    (test (fun a => less pi' a)) (test (fun a => less a pi')) (is_positive (abs' (cross' u v))).

Definition local' o (r : vector * vector) p : vector := let d := minus' p o in (dot' (fst r) d, dot' (snd r) d).

Lemma inverse_sound u v d q : 0 < Rabs (cross (place u) (place v)) ->
  d = linear (place u) (place v) q <-> q = (dot (place (fst (inverse u v))) d, dot (place (snd (inverse u v))) d).
Proof.
  intros H. assert (N : cross (place u) (place v) <> 0) by (intros E; rewrite E, Rabs_R0 in H; lra).
  change (place (fst _)) with (times (- (1 / cross (place u) (place v))) (normal (place v))).
  change (place (snd _)) with (times (1 / cross (place u) (place v)) (normal (place u))).
  revert N. generalize (place u) (place v). clear. intros u v N.
  split; intros ->; [destruct q | destruct d]; coordinates; f_equal; now field.
Qed.

Definition unit_point (b : body) (o p : point) := local o (place (fst (rows b))) (place (snd (rows b))) p.

Record describes (b : body) (s : shape) : Prop := {
  same_set : forall p, inside s p <-> unit_shape (angle b) (unit_point b (place (center b)) p);
  back : forall p, minus p (place (center b)) =
    linear (place (fst (axes b))) (place (snd (axes b))) (unit_point b (place (center b)) p);
  same_angle : forall a, angle b = Some a -> 0 < real a < 2 * PI /\ place (last_edge b) = direction (real a) /\
    (is_reflex b = true -> PI < real a) /\ (is_convex b = true -> real a < PI) }.

Lemma body_sound s : proper_shape (shape_of s) -> is_invertible (body_of s) = true -> describes (body_of s) (shape_of s).
Proof.
  intros P N%is_positive_sound. pose proof (frame_sound s P) as F. pose proof (fun a => opening_proper s a P) as O.
  unfold body_of. set (f := frame_of s) in *. clearbody f.
  pose proof (fun d q => inverse_sound (minus' (east f) (origin f)) (minus' (north f) (origin f)) d q N) as V.
  assert (M : forall p o d, p = plus o d <-> minus p o = d).
  { intros [] o []. split; [intros -> | intros <-]; same_point. }
  split; cbn [center axes rows angle last_edge is_reflex is_convex].
  - intros p. rewrite (F p). split.
    + intros (q & U & E%M%V). now rewrite E in U.
    + intros U. eexists. split; [exact U|]. now apply M, V.
  - intros p. now apply V.
  - intros a E. rewrite E. repeat split; try (now apply O); intros H; exact (less_sound _ _ H).
Qed.

End Shapes.
