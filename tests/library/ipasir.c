/* Drives the whole of IPASIR; ipasir.rs compiles, links and runs it. */

#undef NDEBUG
#include <assert.h>
#include <stdio.h>
#include <string.h>

#include "ipasir.h"

#define ADD(solver, ...) add(solver, (int32_t[]){__VA_ARGS__, 0})

static void add(void *solver, const int32_t *clause) {
    do ipasir_add(solver, *clause);
    while (*clause++);
}

static void models_and_failed_assumptions(void) {
    void *solver = ipasir_init();
    ADD(solver, -1, 2);
    ADD(solver, -2, 3);
    ipasir_assume(solver, 1);
    assert(ipasir_solve(solver) == 10);
    assert(ipasir_val(solver, 3) == 3 && ipasir_val(solver, -3) == 3);

    ipasir_assume(solver, 7);
    ipasir_assume(solver, 1);
    ipasir_assume(solver, -3);
    assert(ipasir_solve(solver) == 20);
    assert(ipasir_failed(solver, 1) && ipasir_failed(solver, -3));
    assert(!ipasir_failed(solver, 7) && !ipasir_failed(solver, 3));

    ADD(solver, -3);
    assert(ipasir_solve(solver) == 10 && ipasir_val(solver, 1) == -1);
    ADD(solver, 1);
    assert(ipasir_solve(solver) == 20 && !ipasir_failed(solver, 1));
    ipasir_release(solver);
}

static void misuse_gives_no_answer(void) {
    void *solver = ipasir_init();
    assert(ipasir_val(solver, 1) == 0);
    ipasir_add(solver, 1);
    assert(ipasir_solve(solver) == 0);
    ipasir_add(solver, 0);
    ipasir_assume(solver, 0);
    assert(ipasir_solve(solver) == 0);
    assert(ipasir_solve(solver) == 10 && ipasir_val(solver, INT32_MIN) == 0);
    ADD(solver, INT32_MIN);
    assert(ipasir_solve(solver) == 0 && ipasir_solve(solver) == 0);
    ipasir_release(solver);
    assert(ipasir_solve(NULL) == 0);
    ipasir_release(NULL);
}

/* Random clauses of three literals, just enough of them to need search. */
static void *hard_formula(void) {
    void *solver = ipasir_init();
    uint32_t state = 1;
    for (int literal = 1; literal <= 3 * 700; literal++) {
        state = state * 1664525u + 1013904223u;
        int32_t variable = 1 + (state >> 8) % 170;
        ipasir_add(solver, state >> 31 ? variable : -variable);
        if (literal % 3 == 0) ipasir_add(solver, 0);
    }
    return solver;
}

static int stop(void *calls) { return ++*(int *)calls; }

static void terminate_ends_a_call_and_the_solver_goes_on(void) {
    void *solver = hard_formula();
    int calls = 0;
    ipasir_set_terminate(solver, &calls, stop);
    assert(ipasir_solve(solver) == 0 && calls > 0);
    ipasir_set_terminate(solver, NULL, NULL);
    assert(ipasir_solve(solver) != 0);
    ipasir_release(solver);
}

enum { MAX_LENGTH = 12 };

struct learner {
    void *judge;
    int clauses;
};

/* A second solver confirms that the first few clauses follow from the formula. */
static void learn(void *data, int32_t *clause) {
    struct learner *learner = data;
    int length = 0;
    while (clause[length]) length++;
    assert(length <= MAX_LENGTH);
    if (learner->clauses++ >= 20) return;
    while (*clause) ipasir_assume(learner->judge, -*clause++);
    assert(ipasir_solve(learner->judge) == 20);
}

static void learnt_clauses_are_short_and_follow(void) {
    void *solver = hard_formula();
    struct learner learner = {hard_formula(), 0};
    ipasir_set_learn(solver, &learner, MAX_LENGTH, learn);
    assert(ipasir_solve(solver) == 10 && learner.clauses > 0);
    ipasir_release(learner.judge);
    ipasir_release(solver);
}

int main(void) {
    assert(strncmp(ipasir_signature(), "tollens-", 8) == 0);
    models_and_failed_assumptions();
    misuse_gives_no_answer();
    terminate_ends_a_call_and_the_solver_goes_on();
    learnt_clauses_are_short_and_follow();
    puts("passed");
    return 0;
}
