#include "tests/check.h"

int main(void) {
    library_tests();
    operator_tests();
    wall_tests();
    flow_tests();
    parser_tests();
    return finish_tests();
}
