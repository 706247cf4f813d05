// Private to uriel: not installed.
#pragma once

#include "driver/status.hpp"

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <vector>

// Commands are declared as data, from which the parser, `--help`, the man page and the shell's
// completion are all made. Each `cli/commands/NAME.cpp` defines `Commands NAME_commands()`, and the
// build lists them.
namespace uriel::cli {

using driver::Exit;
using driver::UsageError;

/// An option when its name starts with `--`; otherwise a positional argument, such as "FILE".
struct Parameter {
    std::string name;
    std::string help;
    std::string value;    ///< what an option takes, such as "N"; empty for a flag
    std::string fallback; ///< the value when none is given
    std::vector<std::string> choices;
    bool required = false;
    bool repeats = false;

    [[nodiscard]] bool is_option() const { return name.starts_with("--"); }
};

std::vector<Parameter> joined(const std::vector<std::vector<Parameter>>& groups);

/// What the user gave, by parameter name.
class Arguments {
public:
    void set(const std::string& name, std::vector<std::string> values);

    /// Whether it was given or has a fallback.
    [[nodiscard]] bool has(const std::string& name) const;
    /// Empty when there is none.
    [[nodiscard]] std::string text(const std::string& name) const;
    [[nodiscard]] std::vector<std::string> list(const std::string& name) const;
    /// These two throw `UsageError` for anything but a number within the bounds.
    [[nodiscard]] std::int64_t integer(const std::string& name, std::int64_t least,
                                       std::int64_t most) const;
    [[nodiscard]] double number(const std::string& name, double least, double most) const;

private:
    std::map<std::string, std::vector<std::string>> values_;
};

struct Command {
    std::string name; ///< one word, or two for a command in a group: "tactic equal"
    std::string summary;
    std::vector<Parameter> parameters;
    /// Runs on a deep stack. `logic::LimitExceeded` is reported as bad input.
    std::function<Exit(const Arguments&)> run;
};
using Commands = std::vector<Command>;

Commands all_commands();

} // namespace uriel::cli
