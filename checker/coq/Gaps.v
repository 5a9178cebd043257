(* A point is in fewer than k copies if all but fewer than k of those that could reach it miss it. *)

From Coq Require Import Reals List Bool Lia Lra Psatz.
From Covercert Require Import Geometry Enclosures Convexity Sectors Shapes Regions.
Open Scope R_scope.

Lemma reach_bound n u v q : norm2 q <= 1 ->
  let reach := sqrt (norm2 (dot n u, dot n v)) in - reach <= dot n (linear u v q) <= reach.
Proof.
  intros H reach. assert (Q : norm2 q <= 1 * 1) by lra.
  pose proof (dot_bound _ q reach 1 (sqrt_pos _) Rle_0_1 (length_bound _) Q) as B.
  clearbody reach. clear - B. coordinates. lra.
Qed.

Section Gaps.
Context {bits : Precision}.

Definition region_holds r (p : vector) :=
  match r with
  | Plane' _ _ => true
  | Strip' w _ => is_positive (snd p) && less (snd p) w
  | Round' c radius => less (norm2' (minus' p c)) (mul radius radius)
  | Polygon' l => forallb (fun e => is_positive (leftness' (fst e) (snd e) p)) (sides l)
  end.

Lemma region_holds_sound r p : region_holds r p = true -> in_region (region_of r) (place p).
Proof.
  destruct r; cbn [region_holds region_of in_region]; intros H; facts; try now repeat split; apply Rlt_le.
  intros a b. rewrite sides_map. intros (e & [= <- <-] & E)%in_map_iff.
  exact (Rlt_le _ _ (is_positive_sound _ (all_of _ _ _ H E))).
Qed.

Definition body_misses (b : body) (p : vector) :=
  let q := local' (center b) (rows b) p in
  let first := less (snd q) (whole 0) in
  let last := less (cross' q (last_edge b)) (whole 0) in
  less (whole 1) (norm2' q) ||
  match angle b with None => false | Some _ => if is_convex b then first || last else first && last end.

Lemma unit_disc a q : unit_shape a q -> norm2 q <= 1.
Proof. destruct a; [apply sector_in_disc | easy]. Qed.

Lemma body_misses_sound b s p : describes b s -> inside s (place p) -> body_misses b p = false.
Proof.
  intros D U%(same_set _ _ D). unfold body_misses. set (q := local' _ _ _).
  change (unit_shape (angle b) (place q)) in U. clearbody q.
  assert (no : forall x y, real y <= real x -> less x y = false).
  { intros x y ?. destruct (less x y) eqn:L; [facts; lra | easy]. }
  rewrite (no (whole 1) (norm2' q) (unit_disc _ _ U)). destruct (angle b) as [a|] eqn:E; [|easy].
  destruct (same_angle _ _ D a E) as ([_ Ha] & L & _ & convex).
  destruct (sector_edges _ _ Ha U) as [either both]. rewrite <- L in *.
  pose proof (no (snd q) (whole 0)) as first. pose proof (no (cross' q (last_edge b)) (whole 0)) as last.
  destruct (is_convex b).
  - destruct (both (convex eq_refl)) as [F G]. now rewrite (first F), (last G).
  - destruct either as [F|G]; [now rewrite (first F) | now rewrite (last G), andb_false_r].
Qed.

(* What measures a period's i and its j. Where there is nothing, that number is 0. *)
Definition measures r : option vector * option vector :=
  match r with
  | Plane' p q => let rows := inverse p q in (Some (fst rows), Some (snd rows))
  | Strip' _ l => (Some (div (whole 1) l, whole 0), None)
  | _ => (None, None)
  end.

Definition measured (m : option vector) (v : point) (i : Z) :=
  match m with Some n => IZR i = dot (place n) v | None => i = 0%Z end.

Lemma measures_sound r i j v : proper_region (region_of r) -> period (region_of r) i j = Some v ->
  measured (fst (measures r)) v i /\ measured (snd (measures r)) v j.
Proof.
  intros [area _]. destruct r as [p q|w l| |]; try now destruct i, j.
  - intros [= E]. symmetry in E. apply (inverse_sound p q _ _ area) in E.
    split; [exact (f_equal fst E) | exact (f_equal snd E)].
  - destruct j; try now destruct i. intros [= <-]. split; [|easy].
    change (IZR i = 1 / real l * (IZR i * real l) + 0 * 0). field.
    cbn [tile_area region_of] in area. nra.
Qed.

(* The whole numbers strictly between low and high, if every copy that reaches p has one of them. *)
Definition offsets (m : option vector) (b : body) (p : vector) '((low, high) : Z * Z) : option (list Z) :=
  match m with
  | None => Some (0%Z :: nil)
  | Some n =>
      let middle := dot' n (minus' p (center b)) in
      let reach := sqrt' (norm2' (dot' n (fst (axes b)), dot' n (snd (axes b)))) in
      if less (whole low) (sub middle reach) && less (add middle reach) (whole high)
      then Some (map (fun d => low + Z.of_nat d)%Z (seq 1 (Z.to_nat (high - low - 1)))) else None
  end.

Lemma offsets_sound m b s p window l v i : describes b s -> offsets m b p window = Some l ->
  measured m v i -> inside s (minus (place p) v) -> In i l.
Proof.
  intros D. destruct window as [low high], m as [n|]; cbn [offsets measured]; [|intros [= <-] ->; now left].
  destruct (_ && _) eqn:H; [|easy]. intros [= <-] M U%(same_set _ _ D)%unit_disc.
  apply (reach_bound (place n) (place (fst (axes b))) (place (snd (axes b)))) in U.
  rewrite <- (back _ _ D) in U. set (reach := sqrt _) in U.
  apply andb_prop in H as [L%less_sound H%less_sound].
  change (IZR low < dot (place n) (minus (place p) (place (center b))) - reach) in L.
  change (dot (place n) (minus (place p) (place (center b))) + reach < IZR high) in H.
  assert (low < i < high)%Z by (clearbody reach; clear - M U L H; split; apply lt_IZR; coordinates; lra).
  apply in_map_iff. exists (Z.to_nat (i - low)). rewrite in_seq. lia.
Qed.

(* The copies that are not shown to miss p, of the shapes from number n on. *)
Fixpoint suspects r p (n : nat) bodies (windows : list (Z * Z * (Z * Z))) : option (list (nat * Z * Z)) :=
  match bodies with
  | nil => Some nil
  | b :: bodies =>
      let window := hd (0, 0, (0, 0))%Z windows in
      let may_hold '(i, j) := match period' r i j with Some v => negb (body_misses b (minus' p v)) | None => false end in
      match offsets (fst (measures r)) b p (fst window), offsets (snd (measures r)) b p (snd window),
        suspects r p (S n) bodies (tl windows) with
      | Some l, Some m, Some later => Some (map (fun o => (n, fst o, snd o)) (filter may_hold (list_prod l m)) ++ later)
      | _, _, _ => None
      end
  end.

Lemma suspects_sound r p b s i j v : proper_region (region_of r) -> describes b s ->
  period (region_of r) i j = Some v -> inside s (minus (place p) v) ->
  forall bodies n first windows l, suspects r p first bodies windows = Some l ->
  nth_error bodies n = Some b -> In ((n + first)%nat, i, j) l.
Proof.
  intros P D V U. destruct (measures_sound _ _ _ _ P V) as [Mi Mj].
  induction bodies as [|b' bodies IH]; intros n first windows l; [now destruct n|]. cbn [suspects].
  destruct (offsets (fst _) _ _ _) as [li|] eqn:Li; [|easy]. destruct (offsets (snd _) _ _ _) as [lj|] eqn:Lj; [|easy].
  destruct (suspects _ _ _ _ _) as [later|] eqn:L; [|easy]. intros [= <-] N. apply in_or_app. destruct n as [|n].
  - injection N as ->. left. apply in_map_iff. exists (i, j). split; [easy|]. apply filter_In. split.
    + apply in_prod; eapply offsets_sound; eassumption.
    + rewrite period_place in V. destruct (period' r i j) as [w|]; [|easy]. injection V as <-.
      now rewrite (body_misses_sound b s (minus' p w) D U).
  - right. rewrite Nat.add_succ_comm. exact (IH _ _ _ _ L N).
Qed.

Definition check_gap k r shapes p windows :=
  let bodies := map body_of shapes in
  is_sound r shapes bodies && region_holds r p &&
  match suspects r p 0 bodies windows with Some l => (length l <? k)%nat | None => false end.

Lemma gap_sound k r shapes p windows : check_gap k r shapes p windows = true ->
  proper (region_of r) (map shape_of shapes) /\
  in_region (region_of r) (place p) /\ ~ covered k (region_of r) (map shape_of shapes) (place p).
Proof.
  intros [[[P D]%is_sound_sound R%region_holds_sound]%andb_prop H]%andb_prop. do 2 (split; [easy|]).
  destruct (suspects _ _ _ _ _) as [l|] eqn:L; [|easy]. apply Nat.ltb_lt in H.
  intros (copies & <- & distinct & hold). enough (length copies <= length l)%nat by lia.
  apply NoDup_incl_length; [easy|]. rewrite Forall_forall in hold. intros [[n i] j] (s & v & S & V & U)%hold.
  specialize (D n). rewrite S in D. destruct (nth_error (map body_of shapes) n) as [b|] eqn:B; [|easy].
  rewrite <- (Nat.add_0_r n). exact (suspects_sound _ _ _ _ _ _ _ (proj1 P) D V U _ _ _ _ _ L B).
Qed.

End Gaps.
