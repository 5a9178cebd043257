(* Abbreviations for what a cover file can write. They serve only to name shapes and numbers. *)

From Coq Require Import Reals.
From Covercert Require Import Geometry.
Open Scope R_scope.

Definition degrees (a : R) : R := a * PI / 180.
Definition cot (a : R) : R := cos a / sin a.
Definition arcsin (x : R) : R := 2 * atan (x / (1 + sqrt (1 - x * x))).
Definition arccos (x : R) : R := PI / 2 - arcsin x.
(* The angle of the point (x, y), off the negative x axis. *)
Definition atan2 (y x : R) : R := 2 * atan (y / (sqrt (x * x + y * y) + x)).

(* Where two circles cross: left of the line from a to b if side is 1, and right if it is -1. *)
Definition crossing (a : point) (r : R) (b : point) (s side : R) : point :=
  let d := minus b a in
  let along := (r * r - s * s + norm2 d) / (2 * norm2 d) in
  plus a (linear d (normal d) (along, side * sqrt (r * r / norm2 d - along * along))).

Definition circumdisc (p q r : point) : shape :=
  let a := minus q p in
  let b := minus r p in
  let offset := times (1 / (2 * cross a b)) (normal (minus (times (norm2 b) a) (times (norm2 a) b))) in
  Disc (plus p offset) (sqrt (norm2 offset)).

(* The smallest ellipse through three points. *)
Definition steiner_ellipse (p q r : point) : shape :=
  let g := times (1 / 3) (plus p (plus q r)) in
  Moved (Shift g) (Stretched (minus p g) (times (1 / sqrt 3) (minus q r)) (Disc (0, 0) 1)).
