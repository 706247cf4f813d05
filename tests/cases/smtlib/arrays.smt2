; Arrays are total: they have no length, and every store is seen.
(declare-const a (Array Int Int))
(declare-const b (Array Int Int))
(declare-const grid (Array Int (Array Int Bool)))
(declare-const i Int)
(declare-const j Int)
(declare-fun digest ((Array Int Int)) Int)

; expect goal1: verified
(prove (= (select (store a (- 5) 1) (- 5)) 1))
; expect goal2: verified
(prove (= (store a i (select a i)) a))
; expect goal3: verified
(prove (=> (distinct i j) (= (digest (store (store a i 1) j 2)) (digest (store (store a j 2) i 1)))))
; expect goal4: refuted
(prove (= (select (store a i 1) j) (select a j)))
; expect goal5: refuted
(prove (=> (= (select a 0) (select b 0)) (= a b)))
; expect goal6: verified
(prove (= (select ((as const (Array Int Int)) 7) i) 7))
; expect goal7: refuted
(prove (= (select (select grid i) j) (select (select grid j) i)))
