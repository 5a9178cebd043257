(* A checked tree of cuts covers every point of the tile. *)

From Coq Require Import Reals List Bool Lra.
From Covercert Require Import Geometry Enclosures Convexity Sectors Shapes Regions.
Open Scope R_scope.

(* A cell is the points on or above every line of a path. A leaf lists its cell's sides,
   counter-clockwise, by their places in the path. A line is a x + b y + c = 0. *)
Inductive step :=
  | Cut (a b c : Z)                                   (* first the cell above it, then the one below *)
  | Trim (a b c : Z)                                  (* the whole tile is above it *)
  | Outside (a b c : Z) (cell : list Z)               (* the cell is above it and the tile below *)
  | Inside (cell : list Z) (copies : list (Z * Z * Z)). (* these copies hold the cell *)

Definition line := (vector * number)%type.
Definition line_of (l : line) := (place (fst l), real (snd l)).
Definition above (path : list line) (p : point) := forall l, In l path -> 0 <= height (line_of l) p.

Definition copy_of '((n, i, j) : Z * Z * Z) : nat * Z * Z := (Z.to_nat n, i, j).

Definition same_copy (a b : nat * Z * Z) : {a = b} + {a <> b}.
Proof. repeat decide equality. Defined.

Section Trees.
Context {bits : Precision}.

Definition height' (l : line) p := add (dot' (fst l) p) (snd l).
Definition whole_line a b c : line := (whole a, whole b, whole c).
Definition flipped (l : line) : line := (neg (fst (fst l)), neg (snd (fst l)), neg (snd l)).

Lemma flipped_height l p : height (line_of (flipped l)) p = - height (line_of l) p.
Proof.
  change (- real (fst (fst l)) * fst p + - real (snd (fst l)) * snd p + - real (snd l) =
    - (real (fst (fst l)) * fst p + real (snd (fst l)) * snd p + real (snd l))). ring.
Qed.

Definition meet' (l m : line) :=
  times' (div (whole 1) (cross' (fst l) (fst m)))
    (normal' (minus' (times' (snd l) (fst m)) (times' (snd m) (fst l)))).

Definition corners (lines : list line) : option (list vector) :=
  if negb (length lines =? 0)%nat &&
     forallb (fun e : line * line => is_positive (cross' (fst (fst e)) (fst (snd e)))) (sides lines)
  then Some (map (fun e => meet' (fst e) (snd e)) (sides lines)) else None.

Lemma corners_sound lines l p : corners lines = Some l -> above lines p -> among (map place l) p.
Proof.
  unfold corners. destruct (_ && _) eqn:H; [|easy]. intros [= <-] A. apply andb_prop in H as [some turns].
  generalize (among_corners (map line_of lines) p). rewrite sides_map, !map_map. intros G. apply G.
  - now destruct lines.
  - intros ? (m & <- & ?)%in_map_iff. now apply A.
  - intros ? (e & <- & H)%in_map_iff. exact (is_positive_sound _ (all_of _ _ _ turns H)).
Qed.

Definition cell_corners (path : list line) (cell : list Z) :=
  corners (flat_map (fun n => match nth_error path (Z.to_nat n) with Some l => l :: nil | None => nil end) cell).

Lemma cell_sound path cell l p : cell_corners path cell = Some l -> above path p -> among (map place l) p.
Proof.
  intros H A. apply (corners_sound _ _ _ H). intros m (n & _ & Hn)%in_flat_map.
  destruct (nth_error _ _) eqn:E; [|easy]. destruct Hn as [<-|[]]. eapply A, nth_error_In, E.
Qed.

Definition all_above (l : line) := forallb (fun c => is_positive (height' l c)).

Lemma all_above_sound l cs p : all_above l cs = true -> among (map place cs) p -> 0 < height (line_of l) p.
Proof.
  intros H A. apply (among_above _ _ _ A). intros ? (c & <- & Hc)%in_map_iff.
  exact (is_positive_sound _ (all_of _ _ _ H Hc)).
Qed.

(* No polygon fits between a round region and an arc along it, so such an arc has its own test. *)
Definition arc_holds_region (r : region') (b : body) (o : vector) :=
  match r with
  | Round' c radius =>
      let far := add (sqrt' (norm2' (minus' c o))) radius in
      let u := times' far (fst (fst (rows b)), fst (snd (rows b))) in
      let v := times' far (snd (fst (rows b)), snd (snd (rows b))) in
      is_positive radius && less (norm2' u) (whole 1) &&
      less (mul (dot' u v) (dot' u v)) (mul (sub (whole 1) (norm2' u)) (sub (whole 1) (norm2' v)))
  | _ => false
  end.

Definition body_holds r (b : body) (shift : vector) (cs : list vector) :=
  let o := plus' (center b) shift in
  let qs := map (local' o (rows b)) cs in
  (if forallb (fun q => less (norm2' q) (whole 1)) qs then true else arc_holds_region r b o) &&
  match angle b with
  | None => true
  | Some _ =>
      let first := all_above (whole_line 0 1 0) qs in
      let last := all_above (snd (last_edge b), neg (fst (last_edge b)), whole 0) qs in
      if is_reflex b then first || last else first && last
  end.

Lemma body_holds_sound r b s v cs p : body_holds r b v cs = true -> describes b s ->
  in_region (region_of r) p -> among (map place cs) p -> inside s (minus p (place v)).
Proof.
  unfold body_holds. set (o := plus' _ _). set (qs := map _ cs). intros [arc edges]%andb_prop D R A.
  apply (same_set _ _ D).
  replace (unit_point _ _ _) with (unit_point b (plus (place (center b)) (place v)) p)
    by (unfold unit_point, local; coordinates; f_equal; ring).
  set (q := unit_point _ _ _).
  assert (Q : among (map place qs) q).
  { generalize (among_local _ _ (place o) (place (fst (rows b))) (place (snd (rows b))) A).
    unfold qs. now rewrite !map_map. }
  assert (disc : norm2 q <= 1).
  { destruct (forallb _ qs) eqn:H in arc.
    - apply (among_disc _ _ Q). intros ? (c & <- & Hc)%in_map_iff. exact (less_sound _ _ (all_of _ _ _ H Hc)).
    - destruct r as [| |c radius|]; try discriminate. apply andb_prop in arc as [[H1 H2]%andb_prop H3].
      exact (ellipse_holds_disc (place c) (real radius) (place o) (place (fst (rows b))) (place (snd (rows b))) p
        (is_positive_sound _ H1) R (less_sound _ _ H2) (less_sound _ _ H3)). }
  clearbody q qs. destruct (angle b) as [a|] eqn:E; [|exact disc].
  destruct (same_angle _ _ D a E) as ([Ha _] & L & reflex & _).
  set (first := all_above _ _) in edges. set (last := all_above _ _) in edges.
  assert (F : first = true -> 0 < snd q).
  { intros H. assert (0 < 0 * fst q + 1 * snd q + 0) by exact (all_above_sound _ _ _ H Q). lra. }
  assert (G : last = true -> 0 < cross q (direction (real a))).
  { intros H. rewrite <- L.
    assert (0 < snd (place (last_edge b)) * fst q + - fst (place (last_edge b)) * snd q + 0)
      by exact (all_above_sound _ _ _ H Q). unfold cross. lra. }
  destruct (is_reflex b); [apply orb_prop in edges as [|] | apply andb_prop in edges as []];
    [apply past_first_edge | apply before_last_edge | apply past_first_edge]; auto.
Qed.

Variables (k : nat) (r : region') (bodies : list body) (tile_is_above : line -> bool).

Definition copy_holds cs '((n, i, j) : nat * Z * Z) :=
  match nth_error bodies n, period' r i j with
  | Some b, Some v => body_holds r b v cs
  | _, _ => false
  end.

Definition leaf_holds copies cs :=
  let copies := nodup same_copy (map copy_of copies) in
  (length copies =? k)%nat && forallb (copy_holds cs) copies.

(* The paths to the cells that a step leaves to be covered. *)
Definition take (s : step) (path : list line) : option (list (list line)) :=
  let leaf cell (test : list vector -> bool) :=
    match cell_corners path cell with Some cs => if test cs then Some nil else None | None => None end in
  match s with
  | Cut a b c => let l := whole_line a b c in Some ((l :: path) :: (flipped l :: path) :: nil)
  | Trim a b c => let l := whole_line a b c in if tile_is_above l then Some ((l :: path) :: nil) else None
  | Outside a b c cell =>
      let l := whole_line a b c in leaf cell (fun cs => all_above l cs && tile_is_above (flipped l))
  | Inside cell copies => leaf cell (leaf_holds copies)
  end.

Fixpoint run (steps : list step) (waiting : list (list line)) : bool :=
  match steps, waiting with
  | nil, nil => true
  | s :: steps, path :: waiting =>
      match take s path with Some paths => run steps (paths ++ waiting) | None => false end
  | _, _ => false
  end.

Variables (shapes : list shape) (p : point).
Hypothesis described : describe bodies shapes.
Hypothesis in_r : in_region (region_of r) p.
Hypothesis in_tile : forall l, tile_is_above l = true -> 0 < height (line_of l) p.

Lemma leaf_sound copies cs : leaf_holds copies cs = true -> among (map place cs) p -> covered k (region_of r) shapes p.
Proof.
  intros [count%Nat.eqb_eq H]%andb_prop A. eexists. split; [exact count|]. split; [apply NoDup_nodup|].
  apply Forall_forall. intros [[n i] j] Hc%(all_of _ _ _ H). unfold copy_holds in Hc. pose proof (described n) as D.
  unfold in_copy. rewrite period_place.
  destruct (nth_error bodies n) as [b|], (period' r i j) as [v|], (nth_error shapes n) as [s|]; try easy.
  exists s, (place v). repeat split. eapply body_holds_sound; eassumption.
Qed.

Lemma take_sound s path paths : take s path = Some paths -> above path p ->
  covered k (region_of r) shapes p \/ Exists (fun path => above path p) paths.
Proof.
  intros H A. assert (more : forall l, 0 <= height (line_of l) p -> above (l :: path) p) by (intros l ? ? [<-|]; auto).
  destruct s as [a b c|a b c|a b c cell|cell copies]; cbn [take] in H; try set (l := whole_line a b c) in *.
  - injection H as <-. right. destruct (Rle_lt_dec 0 (height (line_of l) p)); [left; auto|].
    right. left. apply more. rewrite flipped_height. lra.
  - destruct (tile_is_above l) eqn:T; [|easy]. injection H as <-. right. left. now apply more, Rlt_le, in_tile.
  - destruct (cell_corners _ _) as [cs|] eqn:C; [|easy]. destruct (_ && _) eqn:T; [|easy].
    apply andb_prop in T as [T U%in_tile]. rewrite flipped_height in U.
    pose proof (all_above_sound _ _ _ T (cell_sound _ _ _ _ C A)). lra.
  - destruct (cell_corners _ _) as [cs|] eqn:C; [|easy]. destruct (leaf_holds _ _) eqn:T; [|easy].
    left. exact (leaf_sound _ _ T (cell_sound _ _ _ _ C A)).
Qed.

Lemma run_sound steps : forall waiting, run steps waiting = true ->
  Exists (fun path => above path p) waiting -> covered k (region_of r) shapes p.
Proof.
  induction steps as [|s steps IH]; intros [|path waiting] H A; try easy. cbn [run] in H.
  destruct (take s path) as [paths|] eqn:T; [|easy]. apply Exists_cons in A as [A|A].
  - destruct (take_sound _ _ _ T A); [easy|]. apply (IH _ H), Exists_app. now left.
  - apply (IH _ H), Exists_app. now right.
Qed.

End Trees.
