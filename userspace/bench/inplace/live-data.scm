;; SPDX-License-Identifier: GPL-2.0 OR MIT
;; An ordinary program with data that lasts: a table of records, a search tree
;; and a sorted list, which it keeps replacing in part.
(require-extension (srfi 1 69 95))

(define (scatter n) (modulo (* n 7919) 10007))

(define (insert tree key)
  (cond ((null? tree) (list key '() '()))
        ((< key (car tree)) (list (car tree) (insert (cadr tree) key) (caddr tree)))
        (else (list (car tree) (cadr tree) (insert (caddr tree) key)))))

(define table (make-hash-table))
(define tree '())
(define sorted '())

(do ((n 0 (+ n 1))) ((= n 10000))
  (hash-table-set! table (scatter n) (vector n (number->string n) (lambda () n)))
  (set! tree (insert tree (scatter n)))
  (if (zero? (modulo n 2000))
      (set! sorted (sort (hash-table-keys table) <))))
