#include "ide/extract/extract.hpp"

#include "cli/core/console.hpp"
#include "cli/verify/proving.hpp"
#include "driver/output.hpp"
#include "engine/tactics/development.hpp"
#include "frontend/source/encoding.hpp"
#include "ide/editing/line_ends.hpp"

#include <algorithm>
#include <fstream>
#include <iostream>
#include <iterator>
#include <limits>

#include <fmt/core.h>

namespace uriel::cli {
namespace {

namespace editing = ide::editing;
namespace extract = ide::extract;

/// A step is named by its label, or else by its number.
std::size_t step_number(const engine::Development& development, const Arguments& arguments,
                        const std::string& option, std::size_t fallback) {
    if (!arguments.has(option)) {
        return fallback;
    }
    const std::string given = arguments.text(option);
    const auto labelled = std::ranges::find(development.steps, given, &engine::WrittenStep::label);
    if (labelled != development.steps.end()) {
        return labelled - development.steps.begin() + 1;
    }
    if (given.find_first_not_of("0123456789") != std::string::npos) {
        throw UsageError(fmt::format("`{}` has no step labelled `{}`", development.name, given));
    }
    return arguments.integer(option, 1, std::numeric_limits<int>::max());
}

Exit run_extract(const Arguments& arguments) {
    const std::string path = arguments.text("FILE");
    frontend::Diagnostics errors;
    if (!frontend::read_source(path, errors)) {
        print_errors(errors);
        return Exit::BadInput;
    }
    std::ifstream file(path, std::ios::binary);
    const std::string bytes(std::istreambuf_iterator<char>(file), {});
    const std::string written = frontend::decode(bytes);
    const editing::Document document(path, written, {});
    if (!document.module().errors.empty()) {
        print_errors(document.module().errors);
        return Exit::BadInput;
    }
    const auto development = extract::development_named(document, arguments.text("DEVELOPMENT"));
    const extract::Stretch stretch{
        development->name, step_number(*development, arguments, "--from", 1),
        step_number(*development, arguments, "--to", development->steps.size()),
        arguments.has("--name") ? arguments.text("--name") : development->name + "Steps"};
    const extract::Extraction made = extract::extract(
        document, written, stretch, driver::Proving(proving_options(arguments)).prover());
    if (arguments.has("--output")) {
        driver::check_writable(arguments.text("--output"));
        driver::write_file(arguments.text("--output"), [&](std::ostream& out) {
            out << editing::with_line_ends_of(bytes, made.text);
        });
    }
    std::cout << fmt::format("{}\n\n-- This replays steps {} to {} of {}:\n-- {}\n",
                             made.definition, stretch.first, stretch.last, development->name,
                             made.step);
    return Exit::Success;
}

} // namespace

Commands extract_commands() {
    const std::vector<Parameter> parameters = {
        {.name = "FILE", .help = "An .angel file", .required = true},
        {.name = "DEVELOPMENT", .help = "One of its developments", .required = true},
        {"--from", "The first step, by label or number (default: 1)", "STEP"},
        {"--to", "The last step (default: the development's last)", "STEP"},
        {"--name", "The tactic's name (default: the development's, with `Steps`)", "NAME"},
        {"--output", "Write the whole file there, with the tactic in place of the steps", "FILE"}};
    return {{"tactic extract", "Make a tactic of some steps, and check that it replays them",
             joined({parameters, proving_parameters()}), run_extract}};
}

} // namespace uriel::cli
