#include "cli/core/command.hpp"
#include "cli/core/console.hpp"
#include "driver/inputs.hpp"
#include "driver/output.hpp"
#include "frontend/source/encoding.hpp"
#include "ide/editing/line_ends.hpp"
#include "ide/format/format.hpp"

#include <filesystem>
#include <fstream>
#include <iostream>
#include <iterator>
#include <optional>

namespace uriel::cli {
namespace {

using ide::format::Spelling;

std::string all_of(std::istream& in) {
    return {std::istreambuf_iterator<char>(in), {}};
}

class Formatter {
public:
    explicit Formatter(const Arguments& arguments)
        : only_checks_(arguments.has("--check")),
          spelling_(arguments.has("--math")    ? Spelling::Math
                    : arguments.has("--ascii") ? Spelling::Ascii
                                               : Spelling::AsWritten) {
        if (arguments.has("--math") && arguments.has("--ascii")) {
            throw UsageError("give --math or --ascii, not both");
        }
    }

    void format_input() {
        const std::string bytes = all_of(std::cin);
        const std::optional<std::string> result = new_bytes("standard input", bytes);
        if (!only_checks_ && errors_.empty()) {
            std::cout << result.value_or(bytes);
        }
    }

    void format_files(const std::string& path) {
        const bool is_folder = std::filesystem::is_directory(path);
        for (const std::string& file : driver::find_inputs({path}, errors_)) {
            if (frontend::extension_of(file) == ".angel") {
                format_file(file);
            } else if (!is_folder) {
                errors_.push_back({file, {}, "only .angel files can be formatted"});
            }
        }
    }

    Exit finish() {
        print_errors(errors_);
        flush_output();
        return !errors_.empty()               ? Exit::BadInput
               : only_checks_ && any_differs_ ? Exit::NotVerified
                                              : Exit::Success;
    }

private:
    void format_file(const std::string& path) {
        if (!frontend::read_source(path, errors_)) {
            return;
        }
        std::ifstream in(path, std::ios::binary);
        const std::optional<std::string> result = new_bytes(path, all_of(in));
        if (result && !only_checks_) {
            try {
                driver::check_writable(path);
                driver::write_file(path, [&](std::ostream& out) { out << *result; });
                std::cout << path << '\n';
            } catch (const UsageError& fault) {
                errors_.push_back({path, {}, fault.what()});
            }
        }
    }

    /// None when the text stays as it is.
    std::optional<std::string> new_bytes(const std::string& path, const std::string& bytes) {
        const std::string text = frontend::decode(bytes);
        try {
            const std::string result = ide::format::formatted(path, text, spelling_);
            if (result == text) {
                return std::nullopt;
            }
            any_differs_ = true;
            if (only_checks_) {
                const auto differing = std::ranges::mismatch(text, result).in1;
                std::cout << path << ':' << 1 + std::count(text.begin(), differing, '\n')
                          << ": not formatted\n";
            }
            return ide::editing::with_line_ends_of(bytes, result);
        } catch (const ide::format::CannotFormat& refusal) {
            errors_.push_back(frontend::Diagnostic::at(frontend::SourceFile(path, bytes),
                                                       refusal.position, refusal.what()));
            return std::nullopt;
        }
    }

    bool only_checks_;
    Spelling spelling_;
    frontend::Diagnostics errors_;
    bool any_differs_ = false;
};

Exit run_fmt(const Arguments& arguments) {
    Formatter formatter(arguments);
    for (const std::string& path : arguments.list("PATH")) {
        path == "-" ? formatter.format_input() : formatter.format_files(path);
    }
    return formatter.finish();
}

} // namespace

Commands fmt_commands() {
    return {{"fmt",
             "Lay out .angel files, in place",
             {{.name = "PATH",
               .help = "Files or folders; - for standard input and output",
               .required = true,
               .repeats = true},
              {"--check", "Change nothing; list the files that would change, and then fail"},
              {"--math", "Write operators as mathematical signs"},
              {"--ascii", "Write operators in ASCII"}},
             run_fmt}};
}

} // namespace uriel::cli
