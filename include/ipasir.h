/* IPASIR, the standard interface of incremental SAT solvers, as Tollens provides it.
 *
 * A literal is a variable from 1 to 2^28, or its negative. Solvers are independent of one another;
 * each may be used by one thread at a time. A callback must return normally, and must not call
 * these functions on its own solver. */

#ifndef TOLLENS_IPASIR_H
#define TOLLENS_IPASIR_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* "tollens-" and the version, in static storage. */
const char *ipasir_signature(void);

/* A new solver with no clauses. */
void *ipasir_init(void);

/* Frees a solver. NULL is allowed. */
void ipasir_release(void *solver);

/* Extends the current clause by a literal, or with 0 adds that clause for good.
 * After a literal out of range, ipasir_solve only ever returns 0. */
void ipasir_add(void *solver, int32_t lit_or_zero);

/* Makes a literal hold for the next ipasir_solve alone.
 * After a literal out of range, that call returns 0. */
void ipasir_assume(void *solver, int32_t lit);

/* 10 if the clauses and the assumptions have a model, 20 if they have none, and 0 if the call was
 * terminated or the current clause lacks its 0. The assumptions are then forgotten. */
int ipasir_solve(void *solver);

/* After the answer 10, until a clause is added: lit if it is true in the model, else -lit.
 * 0 if there is no model. */
int32_t ipasir_val(void *solver, int32_t lit);

/* After the answer 20: 1 if this assumption is among those that contradict the clauses, else 0. */
int ipasir_failed(void *solver, int32_t lit);

/* Has ipasir_solve call terminate(data) often, and give up once that is not 0. NULL removes it. */
void ipasir_set_terminate(void *solver, void *data, int (*terminate)(void *data));

/* Has ipasir_solve call learn(data, clause) with learnt clauses of up to max_length literals.
 * The clause ends in 0, and is valid during the call. NULL removes the callback. */
void ipasir_set_learn(void *solver, void *data, int max_length,
                      void (*learn)(void *data, int32_t *clause));

#ifdef __cplusplus
}
#endif

#endif
