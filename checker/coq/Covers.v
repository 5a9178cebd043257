(* A cover of one tile is a cover of the region. *)

From Coq Require Import Reals List Bool Lia Lra Psatz FinFun.
From Covercert Require Import Geometry Enclosures Convexity Shapes Regions Trees.
Open Scope R_scope.

Lemma period_sum r i j m n v w : period r i j = Some v -> period r m n = Some w ->
  period r (i + m) (j + n) = Some (plus v w).
Proof.
  destruct r as [|width l| |]; [|destruct j, n | destruct i, j, m, n ..]; try discriminate;
    intros [= <-] [= <-]; cbn [period Z.add]; rewrite ?plus_IZR; coordinates; do 2 f_equal; ring.
Qed.

Lemma covered_periodic k r shapes p m n w : period r m n = Some w ->
  covered k r shapes (minus p w) -> covered k r shapes p.
Proof.
  intros W (copies & count & distinct & hold).
  exists (map (fun '(s, i, j) => (s, i + m, j + n)%Z) copies). repeat split.
  - now rewrite map_length.
  - apply Injective_map_NoDup; [|easy]. intros [[] ?] [[] ?] [= -> ? ?]. repeat f_equal; lia.
  - apply Forall_map. revert hold. apply Forall_impl. intros [[? i] j] (s & v & ? & V & H).
    exists s, (plus v w). repeat split; [easy | now apply period_sum |].
    replace (minus p (plus v w)) with (minus (minus p w) v); [easy | same_point].
Qed.

Lemma whole_part x : exists n, 0 <= x - IZR n <= 1.
Proof. exists (Int_part x). destruct (base_Int_part x). lra. Qed.

Lemma in_parallelogram u v a b : 0 < cross u v -> 0 <= a <= 1 -> 0 <= b <= 1 ->
  in_region (Polygon ((0, 0) :: u :: plus u v :: v :: nil)) (linear u v (a, b)).
Proof. intros D Ha Hb ? ? [[= <- <-]|[[= <- <-]|[[= <- <-]|[[= <- <-]|[]]]]]; coordinates; nra. Qed.

Section Covers.
Context {bits : Precision}.

Definition polygon_is_above (vertices : list vector) : line -> bool :=
  let side (e : vector * vector) := let n := normal' (minus' (snd e) (fst e)) in (n, neg (dot' n (fst e))) in
  match corners (map side (sides vertices)) with Some cs => fun l => all_above l cs | None => fun _ => false end.

Lemma polygon_sound vertices p l : in_region (Polygon (map place vertices)) p ->
  polygon_is_above vertices l = true -> 0 < height (line_of l) p.
Proof.
  unfold polygon_is_above. intros R. destruct (corners _) as [cs|] eqn:C; [|easy]. intros H.
  apply (all_above_sound _ _ _ H), (corners_sound _ _ _ C). intros ? ([a b] & <- & E)%in_map_iff.
  assert (L : 0 <= leftness (place a) (place b) p).
  { apply R. rewrite sides_map. exact (in_map (fun e => (place (fst e), place (snd e))) _ _ E). }
  change (0 <= dot (normal (minus (place b) (place a))) p + - dot (normal (minus (place b) (place a))) (place a)).
  clear - L. coordinates. lra.
Qed.

Definition parallelogram_is_above u v : line -> bool :=
  let test := polygon_is_above ((whole 0, whole 0) :: u :: plus' u v :: v :: nil) in
  if is_positive (cross' u v) then test else fun _ => false.

Lemma parallelogram_sound u v l a b : 0 <= a <= 1 -> 0 <= b <= 1 -> parallelogram_is_above u v l = true ->
  0 < height (line_of l) (linear (place u) (place v) (a, b)).
Proof.
  unfold parallelogram_is_above. intros Ha Hb. destruct (is_positive _) eqn:D; [|easy]. apply polygon_sound.
  exact (in_parallelogram (place u) (place v) a b (is_positive_sound _ D) Ha Hb).
Qed.

(* In the plane, the basis gives the tile's sides as whole combinations of the periods. *)
Definition tile_is_above r '((a, b, c, d) : Z * Z * Z * Z) : line -> bool :=
  match r with
  | Plane' p q => parallelogram_is_above (linear' p q (whole a, whole b)) (linear' p q (whole c, whole d))
  | Strip' w l => parallelogram_is_above (l, whole 0) (whole 0, w)
  | Round' c radius => fun l => less (mul (sqrt' (norm2' (fst l))) radius) (height' l c)
  | Polygon' vertices => polygon_is_above vertices
  end.

Lemma into_tile r basis p : proper_region (region_of r) -> in_region (region_of r) p ->
  exists m n w, period (region_of r) m n = Some w /\ in_region (region_of r) (minus p w) /\
    forall l, tile_is_above r basis l = true -> 0 < height (line_of l) (minus p w).
Proof.
  destruct basis as [[[a b] c] d]. intros [area size] R.
  assert (Z : minus p (0, 0) = p) by (destruct p; same_point).
  destruct r as [P Q|w l|center radius|vertices]; cbn [tile_is_above region_of tile_area] in *.
  - set (u' := linear' P Q (whole a, whole b)). set (v' := linear' P Q (whole c, whole d)).
    pose (u := place u'). pose (v := place v').
    destruct (whole_part (cross p v / cross u v)) as [i Hi], (whole_part (cross u p / cross u v)) as [j Hj].
    exists (i * a + j * c)%Z, (i * b + j * d)%Z, (linear u v (IZR i, IZR j)). repeat split.
    + change u with (linear (place P) (place Q) (IZR a, IZR b)).
      change v with (linear (place P) (place Q) (IZR c, IZR d)).
      cbn [period]. rewrite !plus_IZR, !mult_IZR. f_equal. same_point.
    + intros l H. assert (D : 0 < cross u v).
      { unfold parallelogram_is_above in H. destruct (is_positive _) eqn:D; [exact (is_positive_sound _ D) | easy]. }
      replace (minus p _) with (linear u v (cross p v / cross u v - IZR i, cross u p / cross u v - IZR j)).
      * now apply parallelogram_sound.
      * clear - D. clearbody u v. coordinates. f_equal; field; lra.
  - cbn [in_region] in R. assert (0 < real l) by nra. destruct (whole_part (fst p / real l)) as [i Hi].
    exists i, 0%Z, (IZR i * real l, 0). split; [easy|]. split; [cbn [in_region]; coordinates; lra|]. intros m.
    replace (minus p _) with (linear (real l, 0) (0, real w) (fst p / real l - IZR i, snd p / real w))
      by (coordinates; f_equal; field; lra).
    apply (parallelogram_sound (l, whole 0) (whole 0, w)); [easy|].
    assert (real w * (snd p / real w) = snd p) by (field; lra). clear Hi area. nra.
  - exists 0%Z, 0%Z, (0, 0). rewrite Z. split; [easy|]. split; [easy|]. intros l H%less_sound.
    exact (disc_above _ _ (line_of l) _ size R H).
  - exists 0%Z, 0%Z, (0, 0). rewrite Z. split; [easy|]. split; [easy|]. intros l. now apply polygon_sound.
Qed.

Definition check_cover k r shapes bound basis steps :=
  let bodies := map body_of shapes in
  if is_sound r shapes bodies && less (div (sum' (map area' shapes)) (tile_area' r)) bound
  then run k r bodies (tile_is_above r basis) steps (nil :: nil) else false.

Lemma cover_sound k r shapes bound basis steps : check_cover k r shapes bound basis steps = true ->
  proper (region_of r) (map shape_of shapes) /\
  (forall p, in_region (region_of r) p -> covered k (region_of r) (map shape_of shapes) p) /\
  density (region_of r) (map shape_of shapes) <= real bound.
Proof.
  unfold check_cover. destruct (_ && _) eqn:H; [|easy]. intros tree.
  apply andb_prop in H as [[P D]%is_sound_sound B%less_sound]. split; [easy|]. split.
  - intros p R. destruct (into_tile r basis p (proj1 P) R) as (m & n & w & W & R' & T).
    apply (covered_periodic _ _ _ _ _ _ _ W), (run_sound _ _ _ _ _ _ D R' T _ _ tree). now left.
  - unfold density. rewrite <- tile_area_real, map_map, <- (map_ext _ _ area_real), <- (map_map area' real).
    rewrite <- sum_real. apply Rlt_le, B.
Qed.

End Covers.
