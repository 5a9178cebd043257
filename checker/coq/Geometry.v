(* What the words of a theorem mean. All sets are closed, and angles are in radians. *)

From Coq Require Import Reals List.
Open Scope R_scope.

Definition point := (R * R)%type.
Definition plus (p q : point) : point := (fst p + fst q, snd p + snd q).
Definition minus (p q : point) : point := (fst p - fst q, snd p - snd q).
Definition times (k : R) (p : point) : point := (k * fst p, k * snd p).
Definition dot (p q : point) : R := fst p * fst q + snd p * snd q.
Definition cross (p q : point) : R := fst p * snd q - snd p * fst q.
Definition norm2 (p : point) : R := dot p p.
Definition normal (p : point) : point := (- snd p, fst p).
Definition direction (t : R) : point := (cos t, sin t).
(* The linear map that takes (1, 0) to u and (0, 1) to v. *)
Definition linear (u v p : point) : point := plus (times (fst p) u) (times (snd p) v).
Definition rotate (t : R) : point -> point := linear (direction t) (normal (direction t)).
Definition dilate (c : point) (k : R) (p : point) : point := plus c (times k (minus p c)).
Definition sum : list R -> R := fold_right Rplus 0.

(* Shapes. *)

Inductive motion := Shift (v : point) | Turn (about : point) (angle : R) | Mirror (a b : point).

Definition move (m : motion) (p : point) : point :=
  match m with
  | Shift v => plus p v
  | Turn c t => plus c (rotate t (minus p c))
  | Mirror a b => let n := normal (minus b a) in minus p (times (2 * dot n (minus p a) / norm2 n) n)
  end.

Inductive shape :=
  | Disc (center : point) (radius : R)
  | Ellipse (center : point) (a b rotation : R)
  | Sector (apex : point) (radius start angle : R)
  | Moved (m : motion) (s : shape)
  | Grown (factor : R) (s : shape)
  | Stretched (u v : point) (s : shape).

Fixpoint centroid (s : shape) : point :=
  match s with
  | Disc c _ | Ellipse c _ _ _ => c
  | Sector c r t a => plus c (times (4 * r * sin (a / 2) / (3 * a)) (direction (t + a / 2)))
  | Moved m s => move m (centroid s)
  | Grown _ s => centroid s
  | Stretched u v s => linear u v (centroid s)
  end.

Fixpoint inside (s : shape) (p : point) : Prop :=
  match s with
  | Disc c r => norm2 (minus p c) <= r * r
  | Ellipse c a b t => exists q, norm2 q <= 1 /\ p = plus c (rotate t (a * fst q, b * snd q))
  | Sector c r t a => exists d b, 0 <= d <= r /\ t <= b <= t + a /\ p = plus c (times d (direction b))
  | Moved m s => exists q, inside s q /\ p = move m q
  | Grown k s => exists q, inside s q /\ p = dilate (centroid s) k q
  | Stretched u v s => exists q, inside s q /\ p = linear u v q
  end.

Fixpoint area (s : shape) : R :=
  match s with
  | Disc _ r => PI * r * r
  | Ellipse _ a b _ => PI * a * b
  | Sector _ r _ a => a * r * r / 2
  | Moved _ s => area s
  | Grown k s => k * k * area s
  | Stretched u v s => Rabs (cross u v) * area s
  end.

(* The conditions under which those formulas are a shape's centroid and area. *)
Fixpoint proper_shape (s : shape) : Prop :=
  match s with
  | Disc _ r => 0 < r
  | Ellipse _ a b _ => 0 < a /\ 0 < b
  | Sector _ r _ a => 0 < r /\ 0 < a < 2 * PI
  | Moved (Mirror a b) s => 0 < norm2 (minus b a) /\ proper_shape s
  | Moved _ s => proper_shape s
  | Grown k s => 0 < k /\ proper_shape s
  | Stretched u v s => 0 < Rabs (cross u v) /\ proper_shape s
  end.

(* Regions. A polygon is convex, and its vertices run counter-clockwise. *)

Inductive region :=
  | Plane (p q : point)
  | Strip (width period : R)
  | Round (center : point) (radius : R)
  | Polygon (vertices : list point).

Definition sides {A} (l : list A) : list (A * A) := combine l (tl l ++ firstn 1 l).
Definition leftness (a b p : point) : R := cross (minus b a) (minus p a).

Definition in_region (r : region) (p : point) : Prop :=
  match r with
  | Plane _ _ => True
  | Strip width _ => 0 <= snd p <= width
  | Round c radius => inside (Disc c radius) p
  | Polygon l => forall a b, In (a, b) (sides l) -> 0 <= leftness a b p
  end.

(* The area of one period, or of all of a finite region. *)
Definition tile_area (r : region) : R :=
  match r with
  | Plane p q => Rabs (cross p q)
  | Strip width period => width * period
  | Round c radius => area (Disc c radius)
  | Polygon l => sum (map (fun side => cross (fst side) (snd side)) (sides l)) / 2
  end.

Definition proper_region (r : region) : Prop :=
  0 < tile_area r /\
  match r with
  | Plane _ _ => True
  | Strip size _ | Round _ size => 0 < size
  | Polygon l => forall n a b others, (n < length l)%nat -> skipn n l ++ firstn n l = a :: b :: others ->
      forall c, In c others -> 0 < leftness a b c
  end.

(* Covers. Copy (n, i, j) is shape n, moved by i of the first period and j of the second. *)

Definition period (r : region) (i j : Z) : option point :=
  match r with
  | Plane p q => Some (linear p q (IZR i, IZR j))
  | Strip _ l => match j with Z0 => Some (IZR i * l, 0) | _ => None end
  | _ => match i, j with Z0, Z0 => Some (0, 0) | _, _ => None end
  end.

Definition in_copy (r : region) (shapes : list shape) (p : point) '((n, i, j) : nat * Z * Z) : Prop :=
  exists s v, nth_error shapes n = Some s /\ period r i j = Some v /\ inside s (minus p v).

(* The point lies in k different copies. *)
Definition covered (k : nat) (r : region) (shapes : list shape) (p : point) : Prop :=
  exists copies, length copies = k /\ NoDup copies /\ Forall (in_copy r shapes p) copies.

Definition density (r : region) (shapes : list shape) : R := sum (map area shapes) / tile_area r.

Definition proper (r : region) (shapes : list shape) : Prop :=
  proper_region r /\ Forall proper_shape shapes.
