#include "cli/core/console.hpp"
#include "cli/show/atelier_b.hpp"
#include "cli/verify/proving.hpp"
#include "cli/verify/verification.hpp"
#include "engine/tactics/algebra/algebra.hpp"
#include "engine/tactics/arguments.hpp"
#include "frontend/angel/module.hpp"
#include "frontend/angel/parser.hpp"
#include "report/derivation/claims.hpp"
#include "report/derivation/derivation.hpp"
#include "report/derivation/modules.hpp"

#include <algorithm>
#include <deque>
#include <iostream>

#include <fmt/format.h>
#include <unistd.h>

namespace uriel::cli {
namespace {

using engine::syntax::Node;
using engine::syntax::Space;
using engine::syntax::TacticDefinition;
using frontend::angel::Module;
using frontend::angel::NamedItem;

/// Nothing, once its errors are printed, for a file that has any.
std::optional<Module> read(const std::string& path) {
    frontend::Diagnostics errors;
    if (const frontend::SourcePtr source = frontend::read_source(path, errors)) {
        Module module = frontend::angel::read_module(source);
        if (module.errors.empty()) {
            return module;
        }
        errors = module.errors;
    }
    print_errors(errors);
    return std::nullopt;
}

std::optional<Module> tactics_in_scope(const Arguments& arguments) {
    if (arguments.has("--file")) {
        return read(arguments.text("--file"));
    }
    Module module;
    module.environment.names = frontend::angel::library();
    return module;
}

/// Without a name: the developments, the triples, and the lemmas that have written proofs.
std::vector<const NamedItem*> items_to_show(const Module& module, const std::string& name) {
    std::vector<const NamedItem*> chosen;
    std::vector<std::string> known;
    for (const NamedItem& item : module.items) {
        const bool is_usual = item.as<engine::Development>() ||
                              item.as<engine::semantics::Contract>() ||
                              item.as<engine::WrittenProof>() || item.as<engine::WrittenModule>();
        if (is_usual || item.kind == "lemma") {
            known.push_back(item.name);
            if (name.empty() ? is_usual : name == item.name) {
                chosen.push_back(&item);
            }
        }
    }
    if (chosen.empty()) {
        throw UsageError(name.empty() || known.empty()
                             ? module.source->path() +
                                   " holds no development, triple or written proof"
                             : engine::syntax::unknown("development", name, known));
    }
    return chosen;
}

void show_claim(const Module& module, const NamedItem& item, obligations::Prover& prover,
                const report::DerivationLayout& layout) {
    const auto task = std::ranges::find_if(module.tasks, [&](const engine::Task& each) {
        return each.name == item.name && each.line == item.place.line && each.imported_from.empty();
    });
    if (task == module.tasks.end()) {
        return;
    }
    if (const auto triple = item.as<engine::semantics::Contract>()) {
        report::write_triple(std::cout, *triple, task->derive(prover), layout);
    } else {
        report::write_lemma(std::cout, task->derive(prover), layout);
    }
    flush_output();
}

class ItemPrinter {
public:
    ItemPrinter(const Module& module, obligations::Prover& prover,
                const report::DerivationLayout& layout, bool traces)
        : module_(module), prover_(prover), layout_(layout), traces_(traces) {}

    void show(const NamedItem& item) {
        layout_.has_title = item.kind != "procedure" && item.kind != "module";
        if (item.kind == "procedure") {
            const auto* symbol =
                module_.environment.names.find(engine::syntax::Space::Procedure, item.name);
            report::write_heading(std::cout, item.name, **symbol->as<engine::ProcedurePtr>(),
                                  layout_);
        }
        if (const auto written = item.as<engine::WrittenModule>()) {
            show_parts(*written);
        } else if (const auto development = item.as<engine::Development>()) {
            show_steps(*development);
        } else {
            show_claim(module_, item, prover_, layout_);
        }
    }

    Exit status = Exit::Success;

private:
    void show_parts(const engine::WrittenModule& written) {
        report::write_state(std::cout, written, layout_);
        for (std::size_t position = 0; position < written.parts.size(); ++position) {
            const engine::WrittenPart& part = written.parts[position];
            report::write_part(std::cout, written, position, layout_);
            if (!written.refines && !part.has_body()) {
                continue;
            }
            std::cout << (written.refines ? "" : "\n");
            part.steps
                ? show_steps(*part.steps)
                : report::write_triple(std::cout, *part.code, part.derive(prover_).item, layout_);
        }
        flush_output();
    }

    void show_steps(const engine::Development& development) {
        const engine::Derived derived =
            engine::derive(development, prover_, {.steps = true, .trace = traces_});
        report::write_derivation(std::cout, development, derived, layout_);
        flush_output();
        if (!derived.steps.empty() &&
            derived.item.steps[derived.steps.size() - 1].progress == engine::Progress::Failed) {
            status = std::max(status, Exit::NotVerified);
        }
        for (const engine::InputError& error : derived.item.errors) {
            const bool own = error.file == module_.source->path();
            print_errors({{error.file,
                           {error.line, error.column},
                           error.message,
                           std::string(own ? module_.source->line(error.line) : "")}});
            status = Exit::BadInput;
        }
    }

    const Module& module_;
    obligations::Prover& prover_;
    report::DerivationLayout layout_;
    bool traces_;
};

Exit show(const Arguments& arguments) {
    if (is_atelier_b(arguments.text("FILE"))) {
        return show_atelier_b(arguments);
    }
    const std::optional<Module> module = read(arguments.text("FILE"));
    if (!module) {
        return Exit::BadInput;
    }
    const std::vector<const NamedItem*> items = items_to_show(*module, arguments.text("NAME"));
    driver::Proving proving(proving_options(arguments));
    const report::DerivationLayout layout{arguments.has("--math") ? logic::Spelling::Mathematical
                                                                  : logic::Spelling::Ascii,
                                          arguments.has("--laws"), style_of(STDOUT_FILENO)};
    ItemPrinter printer(*module, proving.prover(), layout, arguments.has("--trace"));
    for (const NamedItem* item : items) {
        std::cout << (item == items[0] ? "" : "\n");
        printer.show(*item);
    }
    for (const std::string& warning : proving.save()) {
        print_warning(warning);
    }
    return printer.status;
}

Exit list_tactics(const Arguments& arguments) {
    const std::optional<Module> module = tactics_in_scope(arguments);
    if (!module) {
        return Exit::BadInput;
    }
    const engine::syntax::Names& names = module->environment.names;
    const bool in_full = arguments.has("NAME");
    for (const std::string& name : in_full ? arguments.list("NAME") : names.all(Space::Tactic)) {
        const engine::syntax::Symbol* symbol = names.find(Space::Tactic, name);
        if (symbol == nullptr) {
            throw UsageError(engine::tactics::unknown_tactic(name, names));
        }
        const TacticDefinition& tactic = **symbol->as<const TacticDefinition*>();
        std::cout << report::printable(
            in_full ? fmt::format("-- {}\n{}\n", tactic.documentation, tactic.text)
                    : fmt::format("{}\n    {}\n", tactic.signature(), tactic.documentation));
    }
    return Exit::Success;
}

/// Reads the tactics that the named arguments hold, and hands them to `answer`, expanded.
template <class Answer>
Exit with_tactics(const Arguments& arguments, const std::vector<std::string>& names,
                  Answer answer) {
    const std::optional<Module> module = tactics_in_scope(arguments);
    if (!module) {
        return Exit::BadInput;
    }
    std::deque<frontend::SourceFile> sources;
    try {
        std::vector<Node> tactics;
        for (const std::string& name : names) {
            const frontend::SourceFile& source = sources.emplace_back(name, arguments.text(name));
            frontend::angel::Parser parser(source.text(), &source.path());
            tactics.push_back(parser.tactic());
            if (!parser.at_end()) {
                parser.fail("`;`, `|` or the end of the tactic");
            }
        }
        for (Node& tactic : tactics) {
            tactic = engine::tactics::expanded(tactic, module->environment.names);
        }
        return answer(tactics);
    } catch (const engine::syntax::Error& error) {
        const bool in_first = error.place().file == &sources.front().path();
        print_errors(
            {frontend::Diagnostic::at(in_first ? sources.front() : sources.back(),
                                      {error.place().line, error.place().column}, error.what())});
        return Exit::BadInput;
    } catch (const engine::tactics::Undecided& outside) {
        std::cout << "undecided: " << report::printable(outside.what()) << '\n';
        return Exit::NotVerified;
    }
}

Exit normalise(const Arguments& arguments) {
    return with_tactics(arguments, {"TACTIC"}, [](const std::vector<Node>& tactics) {
        const std::vector<Node> alternatives = engine::tactics::normal_form(tactics[0]);
        for (const Node& alternative : alternatives) {
            const char* margin =
                &alternative != alternatives.data() ? "| " : (alternatives.size() > 1 ? "  " : "");
            std::cout << margin << report::printable(to_string(alternative)) << '\n';
        }
        std::cout << (alternatives.empty() ? "fail\n" : "");
        return Exit::Success;
    });
}

Exit equal(const Arguments& arguments) {
    return with_tactics(arguments, {"FIRST", "SECOND"}, [](const std::vector<Node>& tactics) {
        const auto difference = engine::tactics::difference(tactics[0], tactics[1]);
        if (!difference) {
            std::cout << "equal\n";
            return Exit::Success;
        }
        std::cout << "different, on "
                  << (difference->circumstances.empty() ? "any program p\n"
                                                        : "a program p where\n");
        for (const std::string& circumstance : difference->circumstances) {
            std::cout << "    " << report::printable(circumstance) << '\n';
        }
        std::cout << "the first " << difference->first << "\nthe second " << difference->second
                  << '\n';
        return Exit::NotVerified;
    });
}

} // namespace

Commands tactics_commands() {
    const Parameter file{"--file", "An .angel file whose tactics are in scope too", "FILE"};
    const auto tactic = [](const char* name) {
        return Parameter{.name = name,
                         .help = "A tactic, in quotes; its laws may have any names",
                         .required = true};
    };
    const std::vector<Parameter> showing = {
        {.name = "FILE", .help = "An .angel, .pog or .pmm file", .required = true},
        {.name = "NAME", .help = "Only this development, triple, lemma, group of goals or rule"},
        {"--trace", "Also list each choice that the tactics tried"},
        {"--laws", "Also print the program after each law inside a tactic"},
        {"--math", "Print in mathematical spelling"}};
    return {{"show", "Print a derivation, step by step, and its code",
             joined({showing, loading_parameters(), proving_parameters()}), show},
            {"tactic list",
             "List the library's tactics, or print those named in full",
             {{.name = "NAME", .help = "Print these in full", .repeats = true}, file},
             list_tactics},
            {"tactic normalise",
             "Print the cut-free normal form of a finite tactic",
             {tactic("TACTIC"), file},
             normalise},
            {"tactic equal",
             "Decide whether two finite tactics are equal, whatever their laws do",
             {tactic("FIRST"), tactic("SECOND"), file},
             equal}};
}

} // namespace uriel::cli
