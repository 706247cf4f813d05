; The core, numbers, `let`, names and levels.
(set-logic ALL)
(declare-const p Bool)
(declare-const x Int)
(declare-const r Real)
(define-fun twice ((n Int)) Int (* 2 n))
(assert (! (< 0 x 3) :named small))

; expect goal1: refuted
(check-sat)

; expect goal2: verified
(push 1)
(declare-const y Int)
(assert (distinct x y 1 2))
(check-sat)
(pop 1)

; The bindings of one `let` do not see each other.
; expect goal3: verified
(declare-const y Bool)
(prove (let ((x 5) (z x)) (and (= x 5) (< z 3))))

; Implication groups to the right.
; expect goal4: verified
(prove (=> false p false))

; Division is Euclidean.
; expect goal5: verified
(prove (and (= (div (- 7) 2) (- 4)) (= (mod (- 7) (- 2)) 1) (= (to_int (- 0.5)) (- 1))))

; expect goal6: verified
(check-sat-assuming ((not small)))

; expect goal7: refuted
(prove (=> (= (* 2.0 r) (to_real x)) (is_int r)))

; expect goal8: verified
(prove (and ((_ divisible 2) (twice x)) (xor p (not p)) (= (- 10 3 2) 5) (= (/ 1 4) 0.25)))

; expect goal9: refuted
(reset-assertions)
(check-sat)
