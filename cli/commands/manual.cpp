#include "cli/manual/completion.hpp"
#include "cli/manual/man_page.hpp"

#include <iostream>

namespace uriel::cli {
namespace {

Exit print_completion(const Arguments& arguments) {
    const Commands commands = all_commands();
    std::cout << (arguments.text("SHELL") == "zsh" ? zsh_completion(commands)
                                                   : bash_completion(commands));
    return Exit::Success;
}

Exit print_man_page(const Arguments& /*arguments*/) {
    std::cout << man_page(all_commands());
    return Exit::Success;
}

} // namespace

Commands manual_commands() {
    return {{"completion",
             "Print a shell's completion script",
             {{"SHELL", "The shell", "", "bash", {"bash", "zsh"}}},
             print_completion},
            {"man", "Print the man page", {}, print_man_page}};
}

} // namespace uriel::cli
