#include "tests/support/check.h"

int main(void) {
    run_registered_tests();
    return finish_tests();
}
