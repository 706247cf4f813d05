; Functions that only axioms give, over datatypes and over integers.
(push 1)
(declare-datatypes ((Tally 0) (Word 0)) (((nought) (stroke (fewer Tally))) ((blank) (letter (code Int) (tail Word)))))
(declare-fun add (Tally Tally) Tally)
(declare-fun by (Tally Tally) Tally)
(declare-fun join (Word Word) Word)
(declare-fun back (Word) Word)
(declare-fun letters (Word) Int)
(assert (forall ((n Tally)) (= (add n nought) n)))
(assert (forall ((n Tally) (m Tally)) (= (add n (stroke m)) (stroke (add n m)))))
(assert (forall ((n Tally)) (= (by n nought) nought)))
(assert (forall ((n Tally) (m Tally)) (= (by n (stroke m)) (add (by n m) n))))
(assert (forall ((w Word)) (= (join blank w) w)))
(assert (forall ((c Int) (v Word) (w Word)) (= (join (letter c v) w) (letter c (join v w)))))
(assert (= (back blank) blank))
(assert (forall ((c Int) (w Word)) (= (back (letter c w)) (join (back w) (letter c blank)))))
(assert (= (letters blank) 0))
(assert (forall ((c Int) (w Word)) (= (letters (letter c w)) (+ 1 (letters w)))))
; expect goal1: verified
(prove (forall ((a Tally) (b Tally) (c Tally)) (= (by a (add b c)) (add (by c a) (by a b)))))
; expect goal2: verified
(declare-const word Word)
(assert (not (= (letters (back (join word word))) (* 2 (letters word)))))
(check-sat)
(pop 1)

(declare-fun raise (Int Int) Int)
(declare-fun span (Int Int) Int)
(push 1)
(assert (forall ((x Int)) (= (raise x 0) 1)))
(assert (forall ((x Int) (e Int)) (=> (>= e 0) (= (raise x (+ e 1)) (* x (raise x e))))))
; expect goal3: verified
(prove (forall ((x Int) (y Int) (e Int)) (=> (>= e 0) (= (raise (* x y) e) (* (raise x e) (raise y e))))))
; expect goal4: verified
(prove (forall ((x Int) (d Int) (e Int)) (=> (and (>= d 0) (>= e 0)) (= (raise x (+ d e)) (* (raise x d) (raise x e))))))
(pop 1)
(push 1)
(assert (forall ((x Int)) (= (span x x) x)))
(assert (forall ((x Int) (y Int)) (=> (< x y) (= (span x y) (+ x (span (+ x 1) y))))))
; expect goal5: verified
(prove (forall ((x Int) (y Int)) (=> (<= x y) (= (* 2 (span x y)) (- (* y (+ y 1)) (* x (- x 1)))))))
(pop 1)

(declare-fun level (Int) Int)
(declare-const low Int)
(declare-const high Int)
(push 1)
(assert (forall ((i Int)) (= (level (+ i 1)) (level i))))
; expect goal6: verified
(prove (forall ((i Int) (j Int)) (= (level i) (level j))))
(pop 1)
(assert (forall ((i Int)) (=> (and (< low i) (<= i high)) (< (level (- i 1)) (level i)))))
; expect goal7: verified
(prove (=> (< low high) (< (level low) (level high))))
; expect goal8: verified
(prove (forall ((i Int)) (=> (<= low i high) (<= (+ (level i) (- high i)) (level high)))))
