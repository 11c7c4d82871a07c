;; SPDX-License-Identifier: GPL-2.0 OR MIT
;; Nests a structure, has it collected, and prints how many levels read back.
;; The file that loads this one defines kind, depth and cyclic?.
;;
;; Each level has a payload after the next level, so a marker must come back to
;; it. With cyclic?, the payload leads to the top, and the bottom does too.

(define make-level
  (case kind
    ((car) cons)
    ((vector) (lambda (next payload) (vector #f next payload)))
    ((closure) (lambda (next payload) (lambda (next?) (if next? next payload))))))

(define (part level next?)
  (case kind
    ((car) (if next? (car level) (cdr level)))
    ((vector) (vector-ref level (if next? 1 2)))
    ((closure) (level next?))))

(define top (list #f))
(define back (and cyclic? top))

(do ((n 0 (+ n 1))
     (level back (make-level level (cons n back))))
    ((= n depth) (set-car! top level)))

;; Beside it, one object with a million slots.
(define wide (make-vector 1000000))
(do ((i 0 (+ i 1))) ((= i 1000000)) (vector-set! wide i (list i)))

;; More garbage than the heap holds.
(define cells (+ (* depth (if (eq? kind 'closure) 16 6)) 4000000))
(do ((n 0 (+ n 1000000))) ((> n cells)) (vector->list wide))

(do ((i 0 (+ i 1))) ((= i 1000000))
  (if (not (= (car (vector-ref wide i)) i)) (error "the vector differs at" i)))

(do ((n 0 (+ n 1))
     (level (car top) (part level #t)))
    ((eq? level back) (display n))
  (if (not (and (= (car (part level #f)) (- depth n 1))
                (eq? (cdr (part level #f)) back)))
      (error "a payload differs at level" n)))
