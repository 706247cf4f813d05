#include "engine/program/names.hpp"
#include "engine/program/printer.hpp"
#include "engine/tactics/abbreviate.hpp"
#include "engine/tactics/arguments.hpp"
#include "engine/tactics/machine.hpp"
#include "engine/tactics/pattern.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>
#include <unordered_set>

#include <fmt/format.h>

// The tactics that look at the program or take arguments: laws, calls and patterns.
namespace uriel::engine::tactics {
namespace {

using logic::Term;
using syntax::Elaborator;
using syntax::Node;
using syntax::Space;
using syntax::Value;

constexpr std::uint64_t law_cost = 15;

/// Roughly what a pass over the program costs.
std::uint64_t weight(const Program& program) {
    std::uint64_t total = 0;
    visit(program, [&](const Program& part) {
        const std::uint64_t size =
            part.is(Form::Specification) ? part.pre().size() + part.post().size() : 0;
        // A pass over a large term keeps a table of what it has seen.
        constexpr std::uint64_t large = 300;
        total += 1 + (size < large ? size / 2 : 3 * size);
        return true;
    });
    return total;
}

/// What a variable of `con` ranges over when no pattern fixes it; the smaller come first.
logic::Terms candidates(const Program& program, const Scope& scope) {
    logic::Terms sources;
    visit(program, [&](const Program& part) {
        std::ranges::copy(own_terms(part), std::back_inserter(sources));
        return true;
    });
    for (const Meaning* meaning : scope.visible()) {
        if (meaning->role != Role::Procedure) {
            sources.push_back(meaning->declaration.name);
        }
    }
    sources.insert(sources.end(), {logic::numeral(0), logic::numeral(1), logic::boolean(true),
                                   logic::boolean(false)});
    logic::Terms found;
    std::unordered_set<Term> seen;
    logic::visit(sources, [&](Term part) {
        // Code has no initial variables: it meets `x0` as `x`.
        const Term now = logic::rewrite(part, [](Term each) {
            return each.is(logic::Op::Initial) ? logic::current_of(each) : each;
        });
        if (part.loose() == 0 && seen.insert(now).second) {
            found.push_back(now);
        }
        return true;
    });
    std::ranges::stable_sort(found, {}, &Term::size);
    return found;
}

} // namespace

bool Outcomes::Machine::run_law(Elaborator& elaborator) {
    const Node& call = node();
    const Law* law = find_law_by_short_name(call.text);
    if (law == nullptr) {
        const Value* passed = now_.goal.bindings.find(call.text);
        const std::string name = passed != nullptr ? elaborator.spelling(*passed) : call.text;
        law = find_law(name);
        if (law == nullptr) {
            throw syntax::Error(passed != nullptr ? elaborator.place_of(*passed) : call.place,
                                syntax::unknown("law", name, law_names()));
        }
    }
    LawArguments arguments = law_arguments(*law, call, now_.goal.bindings, elaborator);
    trace([&] { return "law " + abbreviated(to_string(*law, arguments)); });
    ++record_.laws_tried;
    spend(law_cost + weight(program()));
    const LawOutcome outcome =
        Refinement::by_law(*law, scope(), program(), std::move(arguments), setting_.line);
    if (const auto* refusal = std::get_if<Refusal>(&outcome)) {
        return fail(refusal->form_matched ? 1 : 0, [&] { return refusal->message(); });
    }
    now_.cell.refinement = now_.cell.refinement.then(std::get<Refinement>(outcome));
    trace([&] { return "gives " + abbreviated(to_string(program())); });
    return succeed();
}

bool Outcomes::Machine::run_call(Elaborator& elaborator) {
    const Node& call = node();
    const syntax::Bindings bindings = now_.goal.bindings;
    // A parameter may hold a whole tactic, or the name of one that is given its arguments here.
    syntax::Text callee{&call, bindings};
    if (const Value* passed = bindings.find(call.text)) {
        if (call.children.empty()) {
            return run_value(*passed, elaborator);
        }
        if (const auto* name = passed->as<syntax::Text>();
            name && name->node->is(syntax::Kind::Name)) {
            callee = *name;
        }
    }
    const syntax::TacticDefinition* owner = callee.bindings.owner();
    const syntax::Names& names = owner != nullptr ? owner->names : *setting_.names;
    const syntax::Symbol* symbol = names.find(Space::Tactic, callee.node->text);
    const auto* found = symbol != nullptr ? symbol->as<const syntax::TacticDefinition*>() : nullptr;
    if (found == nullptr) {
        throw syntax::Error(callee.node->place, unknown_tactic(callee.node->text, names));
    }
    trace([&] { return abbreviated(to_string(call)); });
    return enter(call, (*found)->body, tactic_arguments(**found, call, bindings, elaborator));
}

bool Outcomes::Machine::run_pattern() {
    const Node& tactic = node();
    Matcher matcher(*setting_.names, scope());
    Matches matches =
        matcher.program(tactic[0], program(), {now_.goal.bindings, now_.cell.choices});
    spend(2 * matcher.work());
    if (matches.empty()) {
        return fail(0, [&] {
            const std::string pattern = abbreviated(to_string(tactic[0]));
            const std::string detail = matcher.mismatch();
            const bool whole = detail.starts_with("`" + pattern + "`");
            return fmt::format("the pattern `{}` does not match{}", pattern,
                               whole ? "" : ": " + detail);
        });
    }
    trace([&] { return "matches " + abbreviated(to_string(tactic[0])); });
    ++now_.cell.progress;
    now_.goal.node = &tactic[1];
    for (auto match = matches.rbegin(); match != matches.rend(); ++match) {
        if (match != matches.rbegin()) {
            alternatives_.push_back({now_});
        }
        now_.goal.bindings = std::move(match->bindings);
        now_.cell.choices = std::move(match->choices);
    }
    return true;
}

bool Outcomes::Machine::choose(syntax::Angelic variable) {
    const logic::Terms values = candidates(program(), scope());
    spend(20 * values.size() + weight(program()));
    for (auto value = values.rbegin(); value != values.rend(); ++value) {
        alternatives_.push_back({now_});
        alternatives_.back().thread.cell.choices = now_.cell.choices.with(variable, {*value, true});
    }
    return false;
}

} // namespace uriel::engine::tactics
