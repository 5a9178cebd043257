(* Regions with enclosed numbers, and what a cover and a gap both begin by checking. *)

From Coq Require Import Reals List Bool Lia Lra.
From Covercert Require Import Geometry Enclosures Convexity Shapes.
Open Scope R_scope.

Inductive region' :=
  | Plane' (p q : vector) | Strip' (width period : number) | Round' (c : vector) (r : number)
  | Polygon' (vertices : list vector).

Definition region_of r :=
  match r with
  | Plane' p q => Plane (place p) (place q)
  | Strip' w l => Strip (real w) (real l)
  | Round' c r => Round (place c) (real r)
  | Polygon' l => Polygon (map place l)
  end.

Lemma all_of {A} (f : A -> bool) l a : forallb f l = true -> In a l -> f a = true.
Proof. intros H. now apply forallb_forall. Qed.

Section Regions.
Context {bits : Precision}.

Definition tile_area' r :=
  match r with
  | Plane' p q => abs' (cross' p q)
  | Strip' w l => mul w l
  | Round' c r => area' (Disc' c r)
  | Polygon' l => div (sum' (map (fun side => cross' (fst side) (snd side)) (sides l))) (whole 2)
  end.

Lemma tile_area_real r : real (tile_area' r) = tile_area (region_of r).
Proof.
  destruct r; try reflexivity. apply (f_equal (fun x => x / 2)).
  now rewrite sum_real, sides_map, !map_map.
Qed.

Definition period' r (i j : Z) : option vector :=
  match r with
  | Plane' p q => Some (linear' p q (whole i, whole j))
  | Strip' _ l => match j with Z0 => Some (mul (whole i) l, whole 0) | _ => None end
  | _ => match i, j with Z0, Z0 => Some (whole 0, whole 0) | _, _ => None end
  end.

Lemma period_place r i j : period (region_of r) i j = option_map place (period' r i j).
Proof. now destruct r, i, j. Qed.

Definition turns_left (l : list vector) :=
  match l with a :: b :: others => forallb (fun c => is_positive (leftness' a b c)) others | _ => true end.

Definition is_proper_region r :=
  is_positive (tile_area' r) &&
  match r with
  | Plane' _ _ => true
  | Strip' size _ | Round' _ size => is_positive size
  | Polygon' l => forallb (fun n => turns_left (skipn n l ++ firstn n l)) (seq 0 (length l))
  end.

Lemma is_proper_region_sound r : is_proper_region r = true -> proper_region (region_of r).
Proof.
  unfold is_proper_region. intros. facts. split; [now rewrite <- tile_area_real|].
  destruct r as [| | |l]; cbn [region_of]; facts; auto.
  intros n a b others Hn E c Hc. rewrite map_length in Hn. rewrite skipn_map, firstn_map, <- map_app in E.
  apply all_of with (a := n) in H0; [|apply in_seq; lia].
  destruct (skipn n l ++ firstn n l) as [|a' [|b' rest]]; try discriminate. injection E as <- <- <-.
  apply in_map_iff in Hc as (c' & <- & Hc). exact (is_positive_sound _ (all_of _ _ _ H0 Hc)).
Qed.

Definition is_sound r shapes bodies :=
  is_proper_region r && forallb is_proper shapes && forallb is_invertible bodies.

Definition describe (bodies : list body) (shapes : list shape) := forall n,
  match nth_error bodies n, nth_error shapes n with
  | Some b, Some s => describes b s | None, None => True | _, _ => False
  end.

Lemma is_sound_sound r shapes : is_sound r shapes (map body_of shapes) = true ->
  proper (region_of r) (map shape_of shapes) /\ describe (map body_of shapes) (map shape_of shapes).
Proof.
  unfold is_sound. intros [[R P]%andb_prop V]%andb_prop. split; [split|].
  - now apply is_proper_region_sound.
  - apply Forall_forall. intros ? (s & <- & H)%in_map_iff. exact (is_proper_sound _ (all_of _ _ _ P H)).
  - intros n. rewrite !nth_error_map. destruct (nth_error shapes n) as [s|] eqn:H; [|exact I].
    apply nth_error_In in H. apply body_sound.
    + exact (is_proper_sound _ (all_of _ _ _ P H)).
    + exact (all_of _ _ _ V (in_map _ _ _ H)).
Qed.

End Regions.
