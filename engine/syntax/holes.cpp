#include "engine/syntax/holes.hpp"

#include "engine/program/printer.hpp"
#include "engine/syntax/elaborator.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>
#include <utility>

namespace uriel::engine::syntax {

using logic::Term;

Site& Holes::meet(HoleKind kind, Place place, const std::string& focus) {
    const std::string file = place.file != nullptr ? *place.file : "";
    const auto met = std::ranges::find_if(sites, [&](const Site& site) {
        return site.step == step && site.hole.kind == kind && site.hole.begin == place.begin &&
               site.hole.file == file && site.focus == focus;
    });
    if (met != sites.end()) {
        met->is_met = true;
        return *met;
    }
    return sites.emplace_back(
        Site{.hole = {kind, file, place.line, place.column, place.begin, place.end},
             .step = step,
             .focus = focus});
}

Term Holes::open(Site& site, Purpose purpose, const Scope& scope, logic::Type type) {
    if (is_hole(site.term)) {
        return site.term;
    }
    logic::Terms parameters;
    for (const Meaning* meaning : scope.visible_locals()) {
        const bool is_code = meaning->role == Role::Variable && !meaning->is_ghost;
        if (meaning->role != Role::Procedure && (is_code || purpose != Purpose::Code)) {
            parameters.push_back(meaning->declaration.name);
        }
    }
    for (const Term initial : purpose == Purpose::Specification ? initials : logic::Terms()) {
        if (const Meaning* meaning = scope.find(initial);
            meaning != nullptr && meaning->declaration.name == logic::current_of(initial)) {
            parameters.push_back(initial);
        }
    }
    const auto position = std::ranges::find(sites, &site, [](const Site& each) { return &each; });
    site.purpose = purpose;
    site.scope = scope;
    site.term = logic::symbol("?" + std::to_string(position - sites.begin()), parameters, type);
    return site.term;
}

Term Holes::invent(Purpose purpose, const Scope& scope, logic::Type type) {
    return open(sites.emplace_back(), purpose, scope, type);
}

const Node* Holes::derivation(Place place, const Scope& scope, const Program& focus) {
    Site& site = meet(HoleKind::Derivation, place, engine::to_string(focus));
    if (!site.filling && derive) {
        derive(site, scope, focus);
    }
    return site.filling.get();
}

Term Holes::as_measure(Term hole) {
    Site& site = sites[number_of(hole)];
    if (std::exchange(site.purpose, Purpose::Measure) != Purpose::Measure) {
        site.term = Term();
    }
    return open(site, Purpose::Measure, Scope(site.scope), hole.type());
}

Program with_open_holes(const Environment& environment, const Node& code) {
    Holes holes;
    Elaborator elaborator = environment.elaborator();
    elaborator.fill_from(&holes);
    return elaborator.program(code);
}

bool is_hole(Term term) {
    return term.is(logic::Op::Symbol) && term.name().starts_with('?');
}

bool has_hole(Term term) {
    return term.contains(logic::Op::Symbol) && logic::any_subterm(term, is_hole);
}

std::size_t number_of(Term hole) {
    return std::stoul(hole.name().substr(1));
}

std::optional<Term> Elaborator::hole(const Value& value, logic::Type type, bool is_operand) {
    const auto* written = value.as<Text>();
    // Only a tactic's parameter can stand for a hole without being one.
    const bool is_plain =
        written != nullptr && written->bindings.find(written->node->text) == nullptr;
    Value resolved = is_plain || holes_ == nullptr ? value : resolve(value);
    if (const auto* list = resolved.as<Values>(); list != nullptr && list->size() == 1) {
        return hole(Value((*list)[0]), type, is_operand);
    }
    written = resolved.as<Text>();
    if (written == nullptr || !written->node->is(Kind::Name, "?")) {
        return std::nullopt;
    }
    if (holes_ == nullptr) {
        throw Error(written->node->place,
                    "a hole `?` may stand only in a law's argument or in a triple's code");
    }
    Site& site = holes_->meet(HoleKind::Term, written->node->place);
    site.is_operand = is_operand;
    if (site.filling) {
        return shaped(text(*site.filling), type);
    }
    return holes_->open(site, in_specification_ ? Purpose::Specification : Purpose::Code, scope_,
                        type);
}

Program Elaborator::annotated(const Value& value, bool must_end) {
    if (holes_ == nullptr) {
        return program(value);
    }
    for (const Meaning* meaning : scope_.visible_locals()) {
        if (meaning->role == Role::Variable) {
            holes_->initials.push_back(logic::initial_of(meaning->declaration.name));
        }
    }
    needs_invariants_ = true;
    needs_variants_ = must_end;
    const auto restore = [&] {
        needs_invariants_ = needs_variants_ = false;
        holes_->initials.clear();
    };
    try {
        Program made = program(value);
        restore();
        return made;
    } catch (...) {
        restore();
        throw;
    }
}

} // namespace uriel::engine::syntax
