// `uriel check` as a program of its own, into which the linker takes no strategy.
#include "cli/core/program.hpp"

#include <string_view>

namespace uriel::cli {
Commands check_commands();
}

int main(int argc, char** argv) {
    std::string command = "check";
    std::vector<char*> words(argv, argv + argc);
    if (argc > 0 && (argc != 2 || std::string_view(argv[1]) != "--version")) {
        words.insert(words.begin() + 1, command.data());
    }
    return uriel::cli::run_program(static_cast<int>(words.size()), words.data(),
                                   uriel::cli::check_commands);
}
