(* Real numbers and points that carry an interval, proved to hold them.

   The real is kept under a function, so that running a check never evaluates it. *)

From Coq Require Import Reals List Lra.
From Interval Require Import Xreal Basic Interval Specific_bigint Specific_ops Float_full.
From Covercert Require Import Geometry.
Open Scope R_scope.

Module F := SpecificFloat BigIntRadix2.
Module I := FloatIntervalFull F.

Record number := Number {
  value : unit -> R;
  range : I.type;
  sound : contains (I.convert range) (Xreal (value tt)) }.
Definition real (a : number) : R := value a tt.

Definition vector := (number * number)%type.
Definition place (p : vector) : point := (real (fst p), real (snd p)).

Class Precision := precision : F.precision.
Definition binary_digits (n : positive) : Precision := F.PtoP n.

Lemma renamed x a : real a = x tt -> contains (I.convert (range a)) (Xreal (x tt)).
Proof. intros <-. apply sound. Qed.

(* The same enclosure for another way of writing the number. *)
Definition named x a (same : real a = x tt) := Number x (range a) (renamed x a same).

Definition is_positive (a : number) : bool :=
  match I.sign_strict (range a) with Xgt => true | _ => false end.

Lemma is_positive_sound a : is_positive a = true -> 0 < real a.
Proof.
  unfold is_positive. generalize (I.sign_strict_correct (range a)).
  destruct (I.sign_strict (range a)); try discriminate. intros H _. apply (H _ (sound a)).
Qed.

Lemma defined i x : contains i Xnan -> contains i x.
Proof. now destruct i. Qed.

Section Operations.
Context {bits : Precision}.

Lemma div_sound a b : contains (I.convert (I.div bits (range a) (range b))) (Xreal (real a / real b)).
Proof.
  generalize (I.div_correct bits _ _ _ _ (sound a) (sound b)). cbn [Xbind2]. unfold Xdiv'.
  destruct (is_zero _); [apply defined | easy].
Qed.

Lemma ln_sound a : contains (I.convert (I.ln bits (range a))) (Xreal (ln (real a))).
Proof.
  generalize (I.ln_correct bits _ _ (sound a)). cbn [Xbind]. unfold Xln'.
  destruct (Xreal.is_positive _); [easy | apply defined].
Qed.

(* Opaque, so that running a check evaluates no proof. *)
Lemma unary_sound f g (correct : I.extension (Xlift f) g) a :
  contains (I.convert (g (range a))) (Xreal (f (real a))).
Proof. exact (correct _ _ (sound a)). Qed.

Lemma binary_sound f g (correct : I.extension_2 (Xlift2 f) g) a b :
  contains (I.convert (g (range a) (range b))) (Xreal (f (real a) (real b))).
Proof. exact (correct _ _ _ _ (sound a) (sound b)). Qed.

Definition unary f g correct a := Number (fun _ => f (real a)) _ (unary_sound f g correct a).
Definition binary f g correct a b :=
  Number (fun _ => f (real a) (real b)) _ (binary_sound f g correct a b).

Definition whole z := Number (fun _ => IZR z) _ (I.fromZ_correct bits z).
Definition pi' := Number (fun _ => PI) _ (I.pi_correct bits).
Definition add := binary Rplus _ (I.add_correct bits).
Definition sub := binary Rminus _ (I.sub_correct bits).
Definition mul := binary Rmult _ (I.mul_correct bits).
Definition div a b := Number (fun _ => real a / real b) _ (div_sound a b).
Definition neg := unary Ropp _ I.neg_correct.
Definition abs' := unary Rabs _ I.abs_correct.
Definition sqrt' := unary sqrt _ (I.sqrt_correct bits).
Definition cos' := unary cos _ (I.cos_correct bits).
Definition sin' := unary sin _ (I.sin_correct bits).
Definition atan' := unary atan _ (I.atan_correct bits).
Definition exp' := unary exp _ (I.exp_correct bits).
Definition ln' a := Number (fun _ => ln (real a)) _ (ln_sound a).

Lemma pow_sound a n :
  contains (I.convert (I.power_int bits (range a) (Z.of_nat n))) (Xreal (real a ^ n)).
Proof.
  generalize (I.power_int_correct bits (Z.of_nat n) _ _ (sound a)).
  destruct n; [easy|]. cbn [Z.of_nat Xpower_int Xbind Xpower_int']. now rewrite SuccNat2Pos.id_succ.
Qed.
Definition pow' a n := Number (fun _ => real a ^ n) _ (pow_sound a n).

Lemma max_formula a b : (real a + real b + Rabs (real a - real b)) / 2 = Rmax (real a) (real b).
Proof. unfold Rmax, Rabs. destruct Rle_dec, Rcase_abs; lra. Qed.
Lemma min_formula a b : (real a + real b - Rabs (real a - real b)) / 2 = Rmin (real a) (real b).
Proof. unfold Rmin, Rabs. destruct Rle_dec, Rcase_abs; lra. Qed.
Definition max' a b := named (fun _ => Rmax (real a) (real b))
  (div (add (add a b) (abs' (sub a b))) (whole 2)) (max_formula a b).
Definition min' a b := named (fun _ => Rmin (real a) (real b))
  (div (sub (add a b) (abs' (sub a b))) (whole 2)) (min_formula a b).

Definition less a b := is_positive (sub b a).
Lemma less_sound a b : less a b = true -> real a < real b.
Proof. intros H. apply Rminus_gt_0_lt, (is_positive_sound _ H). Qed.

(* A primed name is the twin of a definition in Geometry, and computes to it. *)
Definition plus' (p q : vector) : vector := (add (fst p) (fst q), add (snd p) (snd q)).
Definition minus' (p q : vector) : vector := (sub (fst p) (fst q), sub (snd p) (snd q)).
Definition times' k (p : vector) : vector := (mul k (fst p), mul k (snd p)).
Definition dot' (p q : vector) := add (mul (fst p) (fst q)) (mul (snd p) (snd q)).
Definition cross' (p q : vector) := sub (mul (fst p) (snd q)) (mul (snd p) (fst q)).
Definition norm2' p := dot' p p.
Definition normal' (p : vector) : vector := (neg (snd p), fst p).
Definition direction' t : vector := (cos' t, sin' t).
Definition linear' u v (p : vector) := plus' (times' (fst p) u) (times' (snd p) v).
Definition dilate' c k p := plus' c (times' k (minus' p c)).
Definition leftness' a b p := cross' (minus' b a) (minus' p a).
Definition sum' := fold_right add (whole 0).

Lemma sum_real l : real (sum' l) = sum (map real l).
Proof. induction l as [|a l IH]; [easy|]. exact (f_equal (Rplus (real a)) IH). Qed.

End Operations.

(* Comparing a twin with its original must unfold the twin, never the sine or the square root. *)
Strategy expand [value real place named unary binary whole pi' add sub mul div neg abs' sqrt' cos' sin'
  atan' exp' ln' pow' max' min' plus' minus' times' dot' cross' norm2' normal' direction' linear' dilate'
  leftness'].
Strategy 1000 [IZR PI Rabs sqrt cos sin atan exp ln pow Rmax Rmin].
