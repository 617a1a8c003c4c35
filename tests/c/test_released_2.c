/* What version 2 of the ABI adds to test_released.c. Change nothing in it. */
#include "check.h"

/* Compiles only if the function has this type, and links only if it is exported. */
#define FUNCTION(result, name, parameters) result(*const released_##name) parameters = name

FUNCTION(int32_t, negsimp_new_decision, (const negsimp_context *, const negsimp_term *, negsimp_decision **));
FUNCTION(int32_t, negsimp_new_decision_from_text, (const negsimp_context *, const char *, size_t, negsimp_decision **));
FUNCTION(int32_t, negsimp_decision_step, (negsimp_decision *, uint32_t *));
FUNCTION(void, negsimp_decision_free, (negsimp_decision *));
FUNCTION(int32_t, negsimp_definition_add_traits, (negsimp_definition *, uint32_t));
FUNCTION(int32_t, negsimp_goal_offer_solutions, (negsimp_goal *));

int main(void) {
  CHECK(NEGSIMP_ABI_VERSION >= 2);
  CHECK(NEGSIMP_VERDICT_WORKING == 0);
  CHECK(NEGSIMP_VERDICT_TRUE == 1);
  CHECK(NEGSIMP_VERDICT_FALSE == 2);
  CHECK(NEGSIMP_TRAIT_DYNAMIC == 1);
  CHECK(NEGSIMP_TRAIT_TABLED == 2);
  CHECK(NEGSIMP_TRAIT_GROUND_FACTS == 4);
  return 0;
}
