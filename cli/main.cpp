#include "cli/core/program.hpp"

int main(int argc, char** argv) {
    return uriel::cli::run_program(argc, argv, uriel::cli::all_commands);
}
