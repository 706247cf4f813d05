#include "cli/core/console.hpp"
#include "cli/verify/proving.hpp"
#include "engine/items/executable.hpp"
#include "engine/semantics/testing/claims.hpp"
#include "engine/syntax/names.hpp"
#include "frontend/load.hpp"

#include <algorithm>
#include <iostream>
#include <limits>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace uriel::cli {
namespace {

using engine::CannotRun;
using engine::Fault;
using engine::Task;

constexpr std::int64_t no_limit = std::numeric_limits<std::int64_t>::max();

/// A file's items, and a prover to take their steps with.
class Programs {
public:
    explicit Programs(const Arguments& arguments)
        : loaded_(frontend::load(arguments.text("FILE"))), proving_(proving_options(arguments)) {
        print_errors(loaded_.errors);
    }

    [[nodiscard]] bool is_readable() const { return loaded_.errors.empty(); }

    /// The item of that name; without a name, all that can be run.
    [[nodiscard]] std::vector<const Task*> select(const std::string& name) const {
        std::vector<const Task*> runnable;
        std::vector<std::string> names;
        for (const Task& task : loaded_.tasks) {
            if (task.executable && (name.empty() || task.name == name)) {
                runnable.push_back(&task);
            } else if (task.executable) {
                names.push_back(task.name);
            }
        }
        if (!runnable.empty()) {
            return runnable;
        }
        const auto is_named = [&](const Task& task) { return task.name == name; };
        if (names.empty() || std::any_of(loaded_.tasks.begin(), loaded_.tasks.end(), is_named)) {
            throw UsageError(fmt::format("{} has no program{} to run", loaded_.source->path(),
                                         name.empty() ? "" : " `" + name + "`"));
        }
        throw UsageError(fmt::format("{} ({} has {})",
                                     engine::syntax::unknown("program", name, names),
                                     loaded_.source->path(), fmt::join(names, ", ")));
    }

    /// The file's own lemmas, or the one of that name.
    std::vector<std::pair<const Task*, engine::Item>> lemmas(const std::string& name) {
        std::vector<std::pair<const Task*, engine::Item>> found;
        for (const Task& task : loaded_.tasks) {
            if (!task.executable && task.imported_from.empty() &&
                (name.empty() || task.name == name)) {
                if (engine::Item item = task.derive(proving_.prover()); item.kind == "lemma") {
                    found.emplace_back(&task, std::move(item));
                }
            }
        }
        return found;
    }

    [[nodiscard]] bool has_program(const std::string& name) const {
        return std::ranges::any_of(loaded_.tasks, [&](const Task& task) {
            return task.executable && (name.empty() || task.name == name);
        });
    }

    engine::TestResult test(const engine::Item& lemma, const engine::TestRequest& request) {
        return engine::semantics::test_lemma(lemma, proving_.prover(), request);
    }

    std::unique_ptr<engine::Executable> prepare(const Task& task) {
        return task.executable(proving_.prover());
    }

    [[nodiscard]] frontend::Diagnostic at(const Task& task, const Fault& fault) const {
        const int line = fault.line > 0 ? fault.line : task.line;
        const std::size_t indent = loaded_.source->line(line).find_first_not_of(" \t");
        const int column = indent == std::string_view::npos ? 1 : static_cast<int>(indent) + 1;
        return frontend::Diagnostic::at(*loaded_.source, {line, column}, fault.message);
    }

    Exit refuse(const Task& task, const CannotRun& reason) const {
        print_errors({at(task, {0, fmt::format("cannot run `{}`: {}", task.name, reason.what())})});
        return Exit::BadInput;
    }

private:
    frontend::Loaded loaded_;
    driver::Proving proving_;
};

std::optional<std::uint64_t> count_of(const Arguments& arguments, const std::string& option,
                                      std::int64_t most) {
    if (!arguments.has(option)) {
        return std::nullopt;
    }
    return static_cast<std::uint64_t>(arguments.integer(option, 1, most));
}

/// The shell splits `a=[3, 1]` at the space; the pieces are put together again.
std::vector<obligations::NamedValue> named_values(const std::vector<std::string>& words) {
    std::vector<obligations::NamedValue> values;
    const auto is_open = [](const std::string& text) {
        return std::count(text.begin(), text.end(), '[') >
               std::count(text.begin(), text.end(), ']');
    };
    for (const std::string& word : words) {
        const std::size_t sign = word.find('=');
        if (sign == std::string::npos && !values.empty() && is_open(values.back().value)) {
            values.back().value += ' ' + word;
            continue;
        }
        if (sign == std::string::npos || sign == 0) {
            throw UsageError(
                fmt::format("`{}` is no argument: write NAME=VALUE, as in `x=1`", word));
        }
        const std::string name = word.substr(0, sign);
        if (std::any_of(values.begin(), values.end(),
                        [&](const auto& given) { return given.name == name; })) {
            throw UsageError(fmt::format("the argument `{}` is given twice", name));
        }
        values.push_back({name, word.substr(sign + 1)});
    }
    return values;
}

Exit run_program(const Arguments& arguments) {
    const std::string name = arguments.text("NAME");
    if (name.empty() || name.find('=') != std::string::npos) {
        throw UsageError("the program's name comes before its arguments: uriel run FILE NAME x=1");
    }
    const engine::RunRequest request{
        named_values(arguments.list("ARGUMENT")), arguments.has("--trace"), arguments.has("--all"),
        count_of(arguments, "--fuel", no_limit), count_of(arguments, "--times", 1'000'000)};
    if (request.trace && request.all) {
        throw UsageError("`--trace` follows one run, so it does not go with `--all`");
    }
    Programs programs(arguments);
    if (!programs.is_readable()) {
        return Exit::BadInput;
    }
    const Task& task = *programs.select(name).back();
    frontend::Diagnostics faults;
    try {
        for (const Fault& fault : programs.prepare(task)->run(request, std::cout)) {
            faults.push_back(programs.at(task, fault));
        }
    } catch (const CannotRun& reason) {
        return programs.refuse(task, reason);
    }
    std::cout.flush();
    print_errors(faults);
    return faults.empty() ? Exit::Success : Exit::NotVerified;
}

/// Whether the item passed. A test that saw no input pass has shown nothing.
bool show_test(const Programs& programs, const Task& task, const engine::TestResult& result) {
    const bool passed = !result.failure && result.ran > result.undecided;
    std::cout << fmt::format(
        "{}: {}, {} input{} ran{}{}\n", task.name,
        passed           ? "passed"
        : result.failure ? "FAILED"
                         : "inconclusive",
        result.ran, result.ran == 1 ? "" : "s",
        result.from_solver > 0 ? fmt::format(" ({} from the solver)", result.from_solver) : "",
        result.undecided > 0 ? fmt::format(", {} undecided", result.undecided) : "");
    if (result.failure) {
        std::string input;
        for (auto [name, value] : result.input) {
            std::erase(value, ' ');
            input += fmt::format(" {}={}", name, value);
        }
        const frontend::Diagnostic place = programs.at(task, *result.failure);
        std::cout << fmt::format("  input:{}\n  {}:{}: {}\n", input.empty() ? " none" : input,
                                 place.file, place.position.line, place.message);
    }
    for (const std::string& note : result.notes) {
        std::cout << "  " << note << '\n';
    }
    std::cout.flush();
    return passed;
}

Exit test_programs(const Arguments& arguments) {
    const engine::TestRequest request{
        static_cast<std::uint64_t>(arguments.integer("--seed", 0, no_limit)),
        *count_of(arguments, "--count", 1'000'000), count_of(arguments, "--fuel", no_limit)};
    Programs programs(arguments);
    if (!programs.is_readable()) {
        return Exit::BadInput;
    }
    const std::string name = arguments.text("NAME");
    const auto lemmas = programs.lemmas(name);
    const std::vector<const Task*> tasks = lemmas.empty() || programs.has_program(name)
                                               ? programs.select(name)
                                               : std::vector<const Task*>();
    std::size_t tested = lemmas.size();
    bool all_passed = true;
    for (const auto& [task, lemma] : lemmas) {
        const engine::TestResult result = programs.test(lemma, request);
        // Beside programs, a lemma that cannot be evaluated fails nothing.
        all_passed &= show_test(programs, *task, result) || (!tasks.empty() && !result.failure);
    }
    for (const Task* task : tasks) {
        try {
            all_passed &= show_test(programs, *task, programs.prepare(*task)->test(request));
            ++tested;
        } catch (const CannotRun& reason) {
            if (tasks.size() == 1 && lemmas.empty()) {
                return programs.refuse(*task, reason);
            }
            std::cout << fmt::format("{}: skipped, {}\n", task->name, reason.what());
        }
    }
    if (tested == 0) {
        throw UsageError("none of the file's programs can be run");
    }
    return all_passed ? Exit::Success : Exit::NotVerified;
}

std::vector<Parameter> with_proving(std::vector<Parameter> own) {
    for (Parameter& parameter : proving_parameters()) {
        own.push_back(std::move(parameter));
    }
    return own;
}

} // namespace

Commands run_commands() {
    const Parameter file{.name = "FILE", .help = "An .angel file", .required = true};
    return {
        {"run", "Run a program's code, and print its final state",
         with_proving({
             file,
             {.name = "NAME",
              .help = "A development, triple, procedure, equivalence or Lucid program",
              .required = true},
             {.name = "ARGUMENT", .help = "Initial values: x=1 a=[3,1,2]", .repeats = true},
             {"--trace", "Show the derivation of the run"},
             {"--all", "Show every outcome of nondeterministic code"},
             {"--fuel", "Give up after this many steps", "N"},
             {"--times", "How many values of each Lucid stream to show", "N"},
         }),
         run_program},
        {"test", "Try code and lemmas on generated inputs",
         with_proving({
             file,
             {"NAME", "The program, module or lemma to test (default: all)"},
             {"--count", "How many inputs to try", "N", "100"},
             {"--seed", "The same seed gives the same inputs", "N", "1"},
             {"--fuel", "Give up on an input after this many steps", "N"},
         }),
         test_programs},
    };
}

} // namespace uriel::cli
