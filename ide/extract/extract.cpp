#include "ide/extract/extract.hpp"

#include "driver/status.hpp"
#include "engine/tactics/development.hpp"
#include "ide/editing/fit.hpp"
#include "ide/extract/generalise.hpp"
#include "ide/extract/rewrite.hpp"
#include "ide/extract/structure.hpp"

#include <algorithm>
#include <map>
#include <set>

#include <fmt/core.h>

namespace uriel::ide::extract {
namespace {

using engine::Development;
using engine::Focus;
using engine::Form;
using engine::Program;
using engine::syntax::Kind;
using engine::syntax::Node;
using Path = std::vector<std::size_t>;

Path path_to_specification(Program program, std::size_t open_before) {
    Path path;
    while (!program.is(Form::Specification)) {
        std::size_t part = 0;
        for (; open_before >= program.parts()[part].open_specifications(); ++part) {
            open_before -= program.parts()[part].open_specifications();
        }
        path.push_back(part);
        program = Program(program.parts()[part]);
    }
    return path;
}

bool find_procedure(const Program& program, const std::string& name, Path& path) {
    if (program.is(Form::ProcBlock) && program.name() == name) {
        return true;
    }
    for (path.push_back(0); path.back() < program.parts().size(); ++path.back()) {
        if (find_procedure(program.parts()[path.back()], name, path)) {
            return true;
        }
    }
    path.pop_back();
    return false;
}

Move move_of(const Development& development, const engine::Derived& derived, std::size_t index) {
    const engine::WrittenStep& written = development.steps[index];
    const engine::DerivedStep& taken = derived.steps[index];
    Move move{written.tactic,
              index == 0 ? development.specification : derived.steps[index - 1].whole};
    if (written.focus.on == Focus::On::Procedure) {
        find_procedure(move.before, written.focus.name, move.path);
        // `at proc` goes on to the body when the tactic makes nothing of the block.
        const engine::syntax::TacticDefinition step{.body = written.tactic,
                                                    .names = development.names};
        if (!editing::could_fit({.tactic = &step}, taken.before)) {
            move.path.push_back(0);
        }
    } else if (taken.before.is(Form::Specification)) {
        move.path = path_to_specification(move.before, taken.open_before);
    }
    return move;
}

void expand(Node& node, const std::map<std::string, Node>& lets) {
    if (node.is(Kind::Name) && lets.contains(node.text)) {
        node = lets.at(node.text);
        return;
    }
    for (Node& child : node.children) {
        expand(child, lets);
    }
}

/// The stretch as one tactic, and where to apply it.
std::pair<Focus, Node> as_one_step(const Development& development, const engine::Derived& derived,
                                   const Stretch& stretch, Lets lets) {
    std::vector<Move> moves;
    std::map<std::string, Node> expansions;
    for (std::size_t i = 0; i < stretch.last; ++i) {
        if (const engine::Step& step = derived.item.steps[i]; !step.failure.empty()) {
            throw driver::UsageError(fmt::format("step {}, at line {}, fails", i + 1, step.line));
        }
        if (lets == Lets::Expanded && i >= stretch.first) {
            for (engine::Let let : development.steps[i].lets) {
                expand(let.value, expansions);
                expansions[let.name.text] = std::move(let.value);
            }
        }
        if (i + 1 >= stretch.first) {
            moves.push_back(move_of(development, derived, i));
            expand(moves.back().tactic, expansions);
        }
    }
    const std::size_t depth = moves.front().path.size();
    if (shared_depth(moves) < depth) {
        return {Focus{Focus::On::Program}, as_one_tactic(moves, 0)};
    }
    return {development.steps[stretch.first - 1].focus, as_one_tactic(moves, depth)};
}

std::string spelling_of(const Focus& focus) {
    switch (focus.on) {
    case Focus::On::Specification: return fmt::format("at {} ", focus.number);
    case Focus::On::Program: return "at program ";
    case Focus::On::Procedure: return "at proc " + focus.name + " ";
    default: return "";
    }
}

void check_request(const editing::Document& document, const Development& development,
                   const Stretch& stretch) {
    if (!document.module().errors.empty()) {
        throw driver::UsageError("the text has errors: mend them first");
    }
    if (stretch.first < 1 || stretch.first > stretch.last ||
        stretch.last > development.steps.size()) {
        throw driver::UsageError(
            fmt::format("steps {} to {} are no stretch of the {} that `{}` has", stretch.first,
                        stretch.last, development.steps.size(), development.name));
    }
    const auto tokens = frontend::angel::tokenise(stretch.name);
    if (tokens[0].kind != frontend::angel::TokenKind::Word || tokens[0].text != stretch.name) {
        throw driver::UsageError(fmt::format("`{}` is not a name", stretch.name));
    }
    if (document.module().environment.names.find(engine::syntax::Space::Tactic, stretch.name) !=
        nullptr) {
        throw driver::UsageError(fmt::format("there is a tactic `{}` already", stretch.name));
    }
}

/// In no order, since the tactic may take independent steps in another.
std::multiset<std::string> owed_by(const engine::Item& item) {
    std::multiset<std::string> formulas;
    for (const engine::Step& step : item.steps) {
        for (const engine::Owed& owed : step.owes) {
            formulas.insert(owed.obligation->text());
        }
    }
    return formulas;
}

/// Why the new text is not the same derivation; empty when it is.
std::string difference(const editing::Document& rewritten, const Stretch& stretch,
                       const engine::Item& original, obligations::Prover& prover) {
    if (!rewritten.module().errors.empty()) {
        return rewritten.module().errors.front().message;
    }
    const engine::Item replayed =
        engine::derive(*development_named(rewritten, stretch.development), prover).item;
    if (const engine::Step& step = replayed.steps.at(stretch.first - 1); !step.failure.empty()) {
        return step.failure.front();
    }
    if (replayed.program != original.program) {
        return "it gives another program";
    }
    return owed_by(replayed) == owed_by(original) ? "" : "it owes other obligations";
}

} // namespace

std::shared_ptr<const Development> development_named(const editing::Document& document,
                                                     const std::string& name) {
    for (const auto* items : {&document.module().items, &document.parts()}) {
        for (const frontend::angel::NamedItem& item : *items) {
            if (item.name == name && item.as<Development>()) {
                return item.as<Development>();
            }
        }
    }
    throw driver::UsageError(fmt::format("there is no development `{}`", name));
}

Extraction extract(const editing::Document& document, std::string_view written,
                   const Stretch& stretch, obligations::Prover& prover) {
    const auto development = development_named(document, stretch.development);
    check_request(document, *development, stretch);
    const engine::Derived derived =
        engine::derive(*development, prover, {.steps = true, .whole_programs = true});
    std::string reason;
    for (const Lets lets : {Lets::Kept, Lets::Expanded}) {
        const auto [at, tactic] = as_one_step(*development, derived, stretch, lets);
        for (const Generality generality :
             {Generality::Shared, Generality::Separate, Generality::Literal}) {
            const Generalised general =
                generalise(tactic, generality, document.module().environment.names);
            const Node call{Kind::Tactic, stretch.name, general.arguments};
            Extraction made{definition_text(stretch.name, general),
                            "step " + spelling_of(at) + to_string(call)};
            made.text = rewritten(document, written, *development, stretch, made, lets);
            reason = difference({document.source().path(), made.text, document.options()}, stretch,
                                derived.item, prover);
            if (reason.empty()) {
                return made;
            }
        }
    }
    throw driver::UsageError("the tactic made of these steps does not replay: " + reason);
}

} // namespace uriel::ide::extract
