#define CATCH_CONFIG_RUNNER
#include "logic/deep_stack.hpp"

#include <catch2/catch.hpp>

int main(int argc, char** argv) {
    int status = 1;
    uriel::logic::with_deep_stack([&] { status = Catch::Session().run(argc, argv); });
    return status;
}
