#include "cli/core/console.hpp"

#include "cli/core/command.hpp"
#include "report/text/diagnostics.hpp"

#include <cstdlib>
#include <iostream>

#include <unistd.h>

namespace uriel::cli {

report::Style style_of(int descriptor) {
    const char* no_colour = std::getenv("NO_COLOR");
    const char* terminal = std::getenv("TERM");
    return {isatty(descriptor) != 0 && (no_colour == nullptr || *no_colour == '\0') &&
            (terminal == nullptr || std::string_view(terminal) != "dumb")};
}

void flush_output() {
    if (!std::cout.flush()) {
        throw UsageError("cannot write to standard output: it is closed or full");
    }
}

void print_errors(const frontend::Diagnostics& errors) {
    const report::Style style = style_of(STDERR_FILENO);
    for (const frontend::Diagnostic& error : errors) {
        std::cerr << report::to_text(error, style);
    }
}

void print_error(std::string_view message) {
    print_errors({{.message = std::string(message)}});
}

void print_warning(std::string_view message) {
    const report::Style style = style_of(STDERR_FILENO);
    std::cerr << style.paint("uriel:", report::Colour::Bold) + " " +
                     style.paint("warning:", report::Colour::Magenta) + " " +
                     report::printable(message) + "\n";
}

} // namespace uriel::cli
