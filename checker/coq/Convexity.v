(* A point of a convex cell lies in whatever convex set holds the cell's corners. *)

From Coq Require Import Reals List Lra Psatz.
From Covercert Require Import Geometry.
Open Scope R_scope.

Ltac coordinates :=
  cbv beta zeta delta [leftness dilate rotate linear direction normal norm2 dot cross times minus plus] in *;
  cbn [fst snd] in *.

(* The line where normal . p + offset = 0. *)
Definition height (l : point * R) (p : point) : R := dot (fst l) p + snd l.

Definition meet (l m : point * R) : point :=
  times (1 / cross (fst l) (fst m)) (normal (minus (times (snd l) (fst m)) (times (snd m) (fst l)))).

(* The point lies in the hull of the corners: no direction puts it below all of them. *)
Definition among (corners : list point) (p : point) : Prop :=
  forall w, exists c, In c corners /\ dot w c <= dot w p.

(* A strict order cannot rise at every step round a cycle. *)
Lemma cycle_breaks {A} (lt : A -> A -> Prop) (P : A * A -> Prop) l :
  (forall a b c, lt a b -> lt b c -> lt a c) -> (forall a, ~ lt a a) -> l <> nil ->
  (forall e, In e (sides l) -> P e \/ lt (fst e) (snd e)) -> exists e, In e (sides l) /\ P e.
Proof.
  intros trans irreflexive. destruct l as [|z l]; [easy|]. intros _. unfold sides. cbn [tl firstn].
  enough (path : forall a, let steps := combine (a :: l) (l ++ z :: nil) in
    (forall e, In e steps -> P e \/ lt (fst e) (snd e)) -> (exists e, In e steps /\ P e) \/ lt a z).
  { intros H. destruct (path z H) as [?|loop]; [easy | now apply irreflexive in loop]. }
  induction l as [|b l IH]; intros a steps H.
  - destruct (H (a, z)); [now left | left; exists (a, z); split; [now left | easy] | now right].
  - destruct (H (a, b)); [now left | left; exists (a, b); split; [now left | easy] |].
    destruct (IH b) as [(e & ? & ?)|?]; [intros; apply H; now right | | right; eauto].
    left. exists e. split; [now right | easy].
Qed.

Lemma sides_In {A} (l : list A) a b : In (a, b) (sides l) -> In a l /\ In b l.
Proof.
  intros H. split; [exact (in_combine_l _ _ _ _ H)|]. apply in_combine_r, in_app_or in H.
  destruct l; cbn in *; tauto.
Qed.

Lemma sides_map {A B} (f : A -> B) l : sides (map f l) = map (fun e => (f (fst e), f (snd e))) (sides l).
Proof.
  unfold sides. replace (tl _ ++ _) with (map f (tl l ++ firstn 1 l)) by (rewrite map_app; now destruct l).
  generalize (tl l ++ firstn 1 l). induction l; intros [|]; cbn; congruence.
Qed.

(* Some two neighbouring sides have any given direction between their normals. *)
Lemma among_corners lines p :
  lines <> nil -> (forall l, In l lines -> 0 <= height l p) ->
  (forall e, In e (sides lines) -> 0 < cross (fst (fst e)) (fst (snd e))) ->
  among (map (fun e => meet (fst e) (snd e)) (sides lines)) p.
Proof.
  intros some above turns w.
  pose (g (l : point * R) := cross (fst l) w). pose (slope (l : point * R) := dot (fst l) w / g l).
  destruct (cycle_breaks (fun a b => g a < 0 <= g b \/ g a <= 0 < g b \/
      (g a < 0 /\ g b < 0 \/ 0 < g a /\ 0 < g b) /\ slope a < slope b)
    (fun e => g (snd e) <= 0 <= g (fst e)) lines) as ([a b] & side & between); try (intros; lra); try easy.
  - intros [a b] turn%turns. cbn [fst snd] in *.
    enough (0 < g a * g b -> slope a < slope b) as H.
    { destruct (Rtotal_order (g a) 0) as [?|[?|?]], (Rtotal_order (g b) 0) as [?|[?|?]]; try lra;
        (assert (slope a < slope b) by (apply H; nra); lra). }
    intros same. assert (g a <> 0 /\ g b <> 0) as [] by (split; nra).
    assert (0 < norm2 w).
    { assert (fst w <> 0 \/ snd w <> 0) by (destruct (Req_dec (fst w) 0) as [zero|]; [|tauto];
        right; intros also; apply H; unfold g, cross; rewrite zero, also; ring).
      clear - H1. coordinates. nra. }
    apply Rminus_gt_0_lt.
    replace (slope b - slope a) with (cross (fst a) (fst b) * norm2 w / (g a * g b))
      by (unfold slope, g in *; coordinates; now field).
    apply Rdiv_lt_0_compat; [now apply Rmult_lt_0_compat | easy].
  - exists (meet a b). split; [exact (in_map (fun e => meet (fst e) (snd e)) _ _ side)|].
    destruct (sides_In _ _ _ side) as [Ha%above Hb%above]. apply turns in side. cbn [fst snd] in *.
    assert (E : cross (fst a) (fst b) * (dot w p - dot w (meet a b)) = g a * height b p - g b * height a p)
      by (unfold g, height, meet; coordinates; field; lra).
    clear - E Ha Hb side between. nra.
Qed.

Lemma among_above corners p l : among corners p -> (forall c, In c corners -> 0 < height l c) -> 0 < height l p.
Proof. intros H above. destruct (H (fst l)) as (c & Hc%above & ?). unfold height in *. lra. Qed.

Lemma among_disc corners p : among corners p -> (forall c, In c corners -> norm2 c < 1) -> norm2 p <= 1.
Proof.
  intros H within. destruct (H (times (-1) p)) as (c & Hc%within & ?). coordinates.
  pose proof (Rle_0_sqr (fst p - fst c)). pose proof (Rle_0_sqr (snd p - snd c)). unfold Rsqr in *. lra.
Qed.

(* Coordinates about an origin, measured by two rows. *)
Definition local (origin r s p : point) : point := let d := minus p origin in (dot r d, dot s d).

Lemma among_local corners p o r s : among corners p -> among (map (local o r s) corners) (local o r s p).
Proof.
  intros H w. destruct (H (linear r s w)) as (c & ? & ?). exists (local o r s c).
  split; [now apply in_map|]. unfold local. coordinates. lra.
Qed.

Lemma norm2_nonneg p : 0 <= norm2 p.
Proof. coordinates. nra. Qed.

Lemma dot_bound p q a b : 0 <= a -> 0 <= b -> norm2 p <= a * a -> norm2 q <= b * b -> - (a * b) <= dot p q <= a * b.
Proof.
  intros Ha Hb Hp Hq. pose proof (Rmult_le_compat _ _ _ _ (norm2_nonneg p) (norm2_nonneg q) Hp Hq) as H.
  replace (norm2 p * norm2 q) with (dot p q * dot p q + cross p q * cross p q) in H by (coordinates; ring).
  pose proof (Rmult_le_pos _ _ Ha Hb). pose proof (Rle_0_sqr (cross p q)). unfold Rsqr in *.
  assert (G : dot p q * dot p q <= (a * b) * (a * b)) by lra.
  revert G H0. generalize (dot p q) (a * b). clear. intros. nra.
Qed.

Lemma length_bound p : norm2 p <= sqrt (norm2 p) * sqrt (norm2 p).
Proof. rewrite sqrt_sqrt; [lra | apply norm2_nonneg]. Qed.

Lemma disc_above c r l p : 0 < r -> inside (Disc c r) p -> sqrt (norm2 (fst l)) * r < height l c -> 0 < height l p.
Proof.
  intros Hr Hp H. pose proof (dot_bound _ _ _ _ (sqrt_pos _) (Rlt_le _ _ Hr) (length_bound (fst l)) Hp).
  unfold height in *. coordinates. lra.
Qed.

(* An ellipse holds a disc if its shorter semi-axis reaches the far side of the disc. *)
Lemma ellipse_holds_disc c radius o r s p :
  let far := sqrt (norm2 (minus c o)) + radius in
  let u := times far (fst r, fst s) in
  let v := times far (snd r, snd s) in
  0 < radius -> inside (Disc c radius) p ->
  norm2 u < 1 -> dot u v * dot u v < (1 - norm2 u) * (1 - norm2 v) -> norm2 (local o r s p) <= 1.
Proof.
  intros far u v Hr Hp Hu Hv. pose (z := minus p o). pose proof (sqrt_pos (norm2 (minus c o))) as Hd.
  assert (near : norm2 z <= far * far).
  { pose proof (length_bound (minus c o)) as L.
    pose proof (dot_bound _ _ _ _ Hd (Rlt_le _ _ Hr) L Hp). unfold far, z. cbn [inside] in Hp.
    clear - H L Hp. coordinates. lra. }
  assert (E : (1 - norm2 u) * (norm2 z - far * far * norm2 (local o r s p)) =
      Rsqr ((1 - norm2 u) * fst z - dot u v * snd z) +
      ((1 - norm2 u) * (1 - norm2 v) - dot u v * dot u v) * Rsqr (snd z))
    by (unfold local, u, v, Rsqr; fold z; generalize z far; intros; coordinates; ring).
  assert (0 <= norm2 z - far * far * norm2 (local o r s p)).
  { apply Rmult_le_reg_l with (1 - norm2 u); [lra|]. rewrite E, Rmult_0_r.
    apply Rplus_le_le_0_compat; [|apply Rmult_le_pos; [lra|]]; apply Rle_0_sqr. }
  apply Rmult_le_reg_l with (far * far); [apply Rmult_lt_0_compat; unfold far|]; lra.
Qed.
