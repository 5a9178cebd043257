(* Finds the twin of a statement's numbers and shapes, and runs a check on it. The kernel checks that
   the twin is the same, so nothing here is trusted. *)

From Coq Require Import Reals QArith_base List.
From Covercert Require Import Geometry Enclosures Shapes Regions Trees Covers Gaps.
Open Scope R_scope.

Lemma same_fst (x : unit -> point) p : place p = x tt -> real (fst p) = fst (x tt).
Proof. now intros <-. Qed.
Lemma same_snd (x : unit -> point) p : place p = x tt -> real (snd p) = snd (x tt).
Proof. now intros <-. Qed.
Definition named_point x p (same : place p = x tt) : vector :=
  (named (fun _ => fst (x tt)) (fst p) (same_fst x p same), named (fun _ => snd (x tt)) (snd p) (same_snd x p same)).
Strategy expand [named_point region_of shape_of motion_of].

Ltac twin bits x :=
  let one f a := let a := twin bits a in uconstr:(f a) in
  let two f a b := let f := one f a in one f b in
  let three f a b c := let f := two f a b in one f c in
  let four f a b c d := let f := three f a b c in one f d in
  lazymatch x with
  | IZR ?n => uconstr:(@whole bits n)
  | Q2R (Qmake ?n ?d) => uconstr:(@div bits (@whole bits n) (@whole bits (Zpos d)))
  | PI => uconstr:(@pi' bits)
  | ?a + ?b => two uconstr:(@add bits) a b
  | ?a - ?b => two uconstr:(@sub bits) a b
  | ?a * ?b => two uconstr:(@mul bits) a b
  | ?a / ?b => two uconstr:(@div bits) a b
  | - ?a => one uconstr:(neg) a
  | ?a ^ ?n => let f := one uconstr:(@pow' bits) a in uconstr:(f n)
  | Rabs ?a => one uconstr:(abs') a
  | Rmax ?a ?b => two uconstr:(@max' bits) a b
  | Rmin ?a ?b => two uconstr:(@min' bits) a b
  | sqrt ?a => one uconstr:(@sqrt' bits) a
  | cos ?a => one uconstr:(@cos' bits) a
  | sin ?a => one uconstr:(@sin' bits) a
  | atan ?a => one uconstr:(@atan' bits) a
  | exp ?a => one uconstr:(@exp' bits) a
  | ln ?a => one uconstr:(@ln' bits) a
  | fst ?p => one uconstr:(@fst number number) p
  | snd ?p => one uconstr:(@snd number number) p
  | (?a, ?b) => two uconstr:(@pair number number) a b
  | plus ?p ?q => two uconstr:(@plus' bits) p q
  | minus ?p ?q => two uconstr:(@minus' bits) p q
  | times ?k ?p => two uconstr:(@times' bits) k p
  | cross ?p ?q => two uconstr:(@cross' bits) p q
  | norm2 ?p => one uconstr:(@norm2' bits) p
  | normal ?p => one uconstr:(normal') p
  | linear ?u ?v ?p => three uconstr:(@linear' bits) u v p
  | Shift ?v => one uconstr:(Shift') v
  | Turn ?c ?t => two uconstr:(Turn') c t
  | Mirror ?a ?b => two uconstr:(Mirror') a b
  | Disc ?c ?r => two uconstr:(Disc') c r
  | Ellipse ?c ?a ?b ?t => four uconstr:(Ellipse') c a b t
  | Sector ?c ?r ?t ?a => four uconstr:(Sector') c r t a
  | Moved ?m ?s => two uconstr:(Moved') m s
  | Grown ?k => one uconstr:(Grown') k
  | Stretched ?u ?v => two uconstr:(Stretched') u v
  | Stretched ?u ?v ?s => three uconstr:(Stretched') u v s
  | Plane ?p ?q => two uconstr:(Plane') p q
  | Strip ?w ?l => two uconstr:(Strip') w l
  | Round ?c ?r => two uconstr:(Round') c r
  | Polygon ?l => one uconstr:(Polygon') l
  | @nil shape => uconstr:(@nil shape')
  | @cons shape ?s ?l => two uconstr:(@cons shape') s l
  | @app shape ?l ?m => two uconstr:(@app shape') l m
  | @map shape shape ?f ?l => two uconstr:(@map shape' shape') f l
  | nil => uconstr:(@nil vector)
  | ?p :: ?l => two uconstr:(@cons vector) p l
  | _ =>
      lazymatch goal with
      | known := named (fun _ => x) _ _ |- _ => uconstr:(known)
      | known := named_point (fun _ => x) _ _ |- _ => uconstr:(known)
      | _ => let y := eval red in x in let y := eval cbv beta zeta in y in twin bits y
      end
  end.

(* Encloses a named number or point once, for all its uses. *)
Ltac enclose bits x :=
  let t := twin bits x in
  let known := fresh "known" in
  first [ pose (known := named (fun _ => x) t (@eq_refl R x))
        | pose (known := named_point (fun _ => x) t (@eq_refl point x)) ].

(* The check itself runs at Qed. *)
Ltac by_tree bits basis steps :=
  lazymatch goal with
  | |- proper ?r ?shapes /\ (forall p, _ -> covered ?k _ _ p) /\ _ <= ?bound =>
      let r := twin bits r in let shapes := twin bits shapes in let bound := twin bits bound in
      refine (@cover_sound bits k r shapes bound basis steps _); vm_cast_no_check (eq_refl true)
  end.

Ltac by_witness bits windows :=
  lazymatch goal with
  | |- proper ?r ?shapes /\ _ /\ ~ covered ?k _ _ ?p =>
      let r := twin bits r in let shapes := twin bits shapes in let p := twin bits p in
      refine (@gap_sound bits k r shapes p windows _); vm_cast_no_check (eq_refl true)
  end.
