/* Shorthand that lets formulas read as they are printed. Each use has `field` and `work` in scope.
 */
#ifndef ARITH_CURVE_FORMULA_H
#define ARITH_CURVE_FORMULA_H

#include "arith/curve/curve.h"

#define ADD(r, a, b) field_add(field, r, a, b)
#define SUB(r, a, b) field_subtract(field, r, a, b)
#define MUL(r, a, b) field_multiply(field, r, a, b, work)
#define SQR(r, a) field_square(field, r, a, work)
#define HALVE(r, a) field->halve(field, r, a)
#define TEMPORARY(name) limb *const name = field_take(field, &work)

#endif
