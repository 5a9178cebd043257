(* The sector of the unit disc from angle 0 to a, by the sides of its two edges. *)

From Coq Require Import Reals Lra Psatz.
From Covercert Require Import Geometry Convexity.
Open Scope R_scope.

Definition unit_sector (a : R) (q : point) : Prop :=
  exists d t, 0 <= d <= 1 /\ 0 <= t <= a /\ q = times d (direction t).

Lemma direction_unit t : cos t * cos t + sin t * sin t = 1.
Proof. pose proof (sin2_cos2 t). unfold Rsqr in *. lra. Qed.

Lemma polar q : norm2 q <= 1 -> 0 < snd q -> exists d t, 0 < d <= 1 /\ 0 <= t <= PI /\ q = times d (direction t).
Proof.
  destruct q as [x y]. coordinates. intros H Hy. pose (d := sqrt (x * x + y * y)).
  assert (square : d * d = x * x + y * y) by (apply sqrt_sqrt; nra).
  assert (0 < d) by (apply sqrt_lt_R0; nra). clearbody d.
  assert (E : d * (x / d) = x) by (field; lra).
  assert (-1 <= x / d <= 1) by (assert (- d <= x <= d) by nra; nra).
  exists d, (acos (x / d)). repeat split; try apply acos_bound; try nra.
  rewrite cos_acos, sin_acos, E by easy. f_equal.
  replace (1 - Rsqr (x / d)) with (Rsqr (y / d)) by (unfold Rsqr; field_simplify_eq; lra).
  rewrite sqrt_Rsqr; [field; lra | now apply Rlt_le, Rdiv_lt_0_compat].
Qed.

Lemma cross_direction d t a : cross (times d (direction t)) (direction a) = d * sin (a - t).
Proof. rewrite sin_minus. coordinates. ring. Qed.

Lemma past_first_edge a q : 0 < a -> norm2 q <= 1 -> 0 < snd q ->
  0 < cross q (direction a) \/ PI < a -> unit_sector a q.
Proof.
  intros Ha disc first last. destruct (polar q disc first) as (d & t & Hd & Ht & ->).
  exists d, t. repeat split; try lra. rewrite cross_direction in last.
  destruct (Rle_lt_dec t a); [easy|]. assert (sin (a - t) < 0) by (apply sin_lt_0_var; lra).
  destruct last; nra.
Qed.

Lemma before_last_edge a q : PI < a -> norm2 q <= 1 -> 0 < cross q (direction a) -> unit_sector a q.
Proof.
  intros Ha disc last. pose proof (direction_unit a) as U.
  destruct (polar (dot q (direction a), cross q (direction a))) as (d & t & Hd & Ht & E); [|easy|].
  { replace (norm2 _) with (norm2 q * (cos a * cos a + sin a * sin a)) by (coordinates; ring). rewrite U. lra. }
  exists d, (a - t). repeat split; try lra. destruct q as [x y]. coordinates. injection E as C S.
  rewrite cos_minus, sin_minus. f_equal.
  - transitivity (cos a * (d * cos t) + sin a * (d * sin t)); [rewrite <- C, <- S | ring].
    transitivity (x * (cos a * cos a + sin a * sin a)); [rewrite U|]; ring.
  - transitivity (sin a * (d * cos t) - cos a * (d * sin t)); [rewrite <- C, <- S | ring].
    transitivity (y * (cos a * cos a + sin a * sin a)); [rewrite U|]; ring.
Qed.

Lemma sector_in_disc a q : unit_sector a q -> norm2 q <= 1.
Proof.
  intros (d & t & Hd & _ & ->).
  replace (norm2 _) with (d * d * (cos t * cos t + sin t * sin t)) by (coordinates; ring).
  rewrite direction_unit. nra.
Qed.

Lemma sector_edges a q : a < 2 * PI -> unit_sector a q ->
  (0 <= snd q \/ 0 <= cross q (direction a)) /\ (a < PI -> 0 <= snd q /\ 0 <= cross q (direction a)).
Proof.
  intros Ha (d & t & Hd & Ht & ->). rewrite cross_direction. coordinates.
  assert (S : forall b, 0 <= b <= PI -> 0 <= d * sin b) by (intros; now apply Rmult_le_pos, sin_ge_0).
  split; [destruct (Rle_lt_dec t PI); [left | right] | split]; apply S; lra.
Qed.
