#include "codegen/compile.hpp"

#include "cli/core/console.hpp"
#include "cli/verify/proving.hpp"
#include "codegen/selection.hpp"
#include "driver/batch.hpp"
#include "driver/output.hpp"
#include "engine/syntax/names.hpp"
#include "report/text/terminal.hpp"

#include <algorithm>
#include <filesystem>
#include <iostream>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unistd.h>

namespace uriel::cli {
namespace {

namespace fs = std::filesystem;
using frontend::angel::Module;
using frontend::angel::NamedItem;

codegen::Options options_of(const Arguments& arguments) {
    const codegen::Options options{
        arguments.text("--to") == "python" ? codegen::Target::Python : codegen::Target::Cpp,
        !arguments.has("--unchecked"), arguments.has("--main"), arguments.text("--namespace")};
    if (arguments.has("--namespace") && options.target != codegen::Target::Cpp) {
        throw UsageError("`--namespace` is for C++");
    }
    if (arguments.has("--namespace") && !codegen::is_namespace(options.space)) {
        throw UsageError(fmt::format(
            "`{}` cannot be a namespace: write names joined by `::`, as in `my::sorting`",
            options.space));
    }
    if (arguments.has("--depfile") && !arguments.has("--output")) {
        throw UsageError("`--depfile` needs `--output`");
    }
    return options;
}

/// In the order of the file; without a name, all that the file offers.
std::vector<const NamedItem*> items_named(const Module& module,
                                          const std::vector<std::string>& names) {
    std::vector<const NamedItem*> chosen;
    std::vector<std::string> known;
    for (const NamedItem& item : module.items) {
        if (codegen::has_code(item)) {
            known.push_back(item.name);
            if (names.empty() ? codegen::is_compiled_unasked(module, item)
                              : std::ranges::contains(names, item.name)) {
                chosen.push_back(&item);
            }
        }
    }
    for (const std::string& name : names) {
        if (std::ranges::contains(known, name)) {
            continue;
        }
        const auto other = std::ranges::find(module.items, name, &NamedItem::name);
        throw UsageError(
            other != module.items.end() || known.empty()
                ? fmt::format("{} has no program `{}` to compile", module.source->path(), name)
                : fmt::format("{} ({} has {})", engine::syntax::unknown("program", name, known),
                              module.source->path(), fmt::join(known, ", ")));
    }
    if (chosen.empty()) {
        throw UsageError(module.source->path() + " has no program to compile");
    }
    return chosen;
}

std::vector<frontend::SourcePtr> sources_of(const Module& module) {
    std::vector<frontend::SourcePtr> sources = module.imports;
    sources.insert(sources.begin(), module.source);
    std::erase_if(sources,
                  [](const frontend::SourcePtr& source) { return !fs::exists(source->path()); });
    return sources;
}

void check_outputs(const Arguments& arguments, const Module& module) {
    for (const char* option : {"--output", "--depfile"}) {
        if (!arguments.has(option)) {
            continue;
        }
        driver::check_writable(arguments.text(option));
        for (const frontend::SourcePtr& source : sources_of(module)) {
            if (std::error_code missing;
                fs::equivalent(arguments.text(option), source->path(), missing)) {
                throw UsageError(
                    fmt::format("`{}` would overwrite the source {}", option, source->path()));
            }
        }
    }
}

std::string in_makefile(const std::string& path) {
    std::string text;
    for (const char letter : fs::absolute(path).lexically_normal().string()) {
        text += letter == ' ' || letter == '#' ? "\\" : letter == '$' ? "$" : "";
        text += letter;
    }
    return text;
}

void deliver(const std::string& code, const Arguments& arguments, const Module& module) {
    if (!arguments.has("--output")) {
        std::cout << code;
        return flush_output();
    }
    if (arguments.has("--depfile")) {
        driver::write_file(arguments.text("--depfile"), [&](std::ostream& out) {
            out << in_makefile(arguments.text("--output")) << ':';
            for (const frontend::SourcePtr& source : sources_of(module)) {
                out << ' ' << in_makefile(source->path());
            }
            out << '\n';
        });
    }
    driver::write_file(arguments.text("--output"), [&](std::ostream& out) { out << code; });
}

std::vector<driver::Job> jobs_for(std::span<const codegen::Judged> items, Module& module) {
    const std::vector<driver::Job> all = driver::take_jobs(module);
    std::vector<driver::Job> jobs;
    for (const codegen::Judged& item : items) {
        jobs.push_back(*std::ranges::find_last_if(all, [&](const driver::Job& job) {
                            return job.task.imported_from.empty() &&
                                   job.task.name == item.written->name &&
                                   job.task.line == item.written->place.line;
                        }).begin());
    }
    return jobs;
}

Exit compile_file(const Arguments& arguments) {
    const codegen::Options options = options_of(arguments);
    const std::string path = arguments.text("FILE");
    frontend::Diagnostics errors;
    const frontend::SourcePtr source = frontend::read_source(path, errors);
    if (source && frontend::extension_of(path) != ".angel") {
        throw UsageError("only an .angel file can be compiled, not " + path);
    }
    Module module = source ? frontend::angel::read_module(source) : Module();
    module.source = source;
    errors.append_range(module.errors);
    if (!errors.empty()) {
        print_errors(errors);
        return Exit::BadInput;
    }
    const std::vector<const NamedItem*> chosen = items_named(module, arguments.list("NAME"));
    check_outputs(arguments, module);

    driver::Proving proving(proving_options(arguments));
    auto [items, without_code] = codegen::select(module, chosen, proving.prover());
    const auto keep = [&](std::size_t position, const engine::Item& item) {
        items[position].correctness = item.correctness;
    };
    const report::Report report =
        driver::run_batch(jobs_for(items, module), proving.prover(), {.derived = keep});
    print_errors(report.errors);
    std::ranges::for_each(report.notices, print_warning);
    for (const report::ItemResult& item : report.items) {
        if (item.status != report::Status::Verified || !item.warnings.empty()) {
            std::cerr << report::to_text(item, style_of(STDERR_FILENO));
        }
    }
    Exit status = driver::exit_status(report);
    if (status == Exit::NotVerified || (status == Exit::Success && !without_code.empty())) {
        std::cerr << report::summary(report, style_of(STDERR_FILENO));
        std::ranges::for_each(without_code, [](const std::string& reason) { print_error(reason); });
        status = Exit::NotVerified;
        print_error("no code was written: only what is verified is compiled");
    } else if (status == Exit::Success) {
        for (std::size_t position = 0; position < items.size(); ++position) {
            items[position].result = &report.items.at(position);
        }
        try {
            deliver(codegen::compile(module, items, options, proving.prover()), arguments, module);
        } catch (const codegen::Refusal& refusal) {
            print_errors({refusal.diagnostic});
            status = Exit::BadInput;
        }
    }
    std::ranges::for_each(proving.save(), print_warning);
    return status;
}

} // namespace

Commands compile_commands() {
    const std::vector<Parameter> parameters = {
        {.name = "FILE", .help = "An .angel file", .required = true},
        {.name = "NAME",
         .help = "The programs, procedures and modules to compile (default: all)",
         .repeats = true},
        {.name = "--to",
         .help = "The language",
         .value = "LANGUAGE",
         .choices = {"c++", "python"},
         .required = true},
        {"--output", "Write the code there, not to standard output", "FILE"},
        {"--main", "Add an entry point that takes arguments as `uriel run` does"},
        {"--unchecked", "Leave out the checks of preconditions"},
        {"--namespace", "For C++ (default: angel:: and the file's name)", "NAME"},
        {"--depfile", "List the files that were read there, as a rule for make", "FILE"}};
    return {{"compile", "Write verified programs in C++ or Python",
             joined({parameters, proving_parameters()}), compile_file}};
}

} // namespace uriel::cli
