; Division by 0 and a selector of another constructor have values, of which nothing is known.
(declare-datatype Chain ((end) (link (label Int) (rest Chain))))
(declare-const x Int)
(declare-const y Int)

; expect goal1: verified
(prove (=> (= x y) (and (= (div x 0) (div y 0)) (= (mod x 0) (mod y 0)))))
; expect goal2: refuted
(prove (= (div x 0) 0))
; expect goal3: refuted
(prove (= (mod x 0) x))
; expect goal4: refuted
(prove (= (label end) 0))
; expect goal5: verified
(prove (forall ((c Chain)) (=> ((_ is end) c) (= (label c) (label end)))))
