#include "engine/syntax/data_notation.hpp"
#include "engine/syntax/operators.hpp"
#include "engine/tactics/arguments.hpp"
#include "engine/tactics/checker.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace uriel::engine::tactics {

using logic::Type;
using syntax::Error;
using syntax::Kind;
using syntax::Space;

namespace {

bool is_term(const syntax::Node& node) {
    return (node.kind <= Kind::Bag && !node.is(Kind::List) && !node.is(Kind::Sequence)) ||
           syntax::may_be_negation(node);
}

bool is_program(const syntax::Node& node) {
    if (node.is(Kind::Sequence)) {
        return std::ranges::all_of(node.children, is_program);
    }
    return node.is(Kind::Name) || node.is(Kind::Apply) || syntax::may_be_assumption(node) ||
           (node.kind >= Kind::Specification && node.kind <= Kind::Parameterised);
}

bool is_tactic(const syntax::Node& node) {
    return (node.kind >= Kind::Law && !node.is(Kind::Typed)) ||
           (node.is(Kind::Sequence) && !is_program(node));
}

bool is_list_operation(const syntax::Node& node) {
    return (node.is(Kind::Unary) || node.is(Kind::Apply)) &&
           (node.text == "head'" || node.text == "tail" || node.text == "seqToList");
}

} // namespace

bool Checker::has_shape(const Node& node, Shape shape) {
    switch (shape) {
    case Shape::Name:
    case Shape::NewName: return node.is(Kind::Name);
    case Shape::Target: return node.is(Kind::Name) || node.is(Kind::Index) || node.is(Kind::Field);
    case Shape::Tactic:
        return is_tactic(node) || node.is(Kind::Name) || node.is(Kind::Apply) ||
               node.is(Kind::Sequence);
    case Shape::Declaration: return node.is(Kind::Declarations);
    case Shape::Formal: return node.is(Kind::Declarations) || node.is(Kind::Name);
    case Shape::Parameter: return node.is(Kind::Declarations) && !node[0].text.empty();
    case Shape::Assignment: return node.is(Kind::Assignment);
    case Shape::Call: return node.is(Kind::Name) || node.is(Kind::Apply);
    case Shape::Program: return is_program(node);
    case Shape::Integer: return is_term(node) || node.is(Kind::List, "(");
    case Shape::Term: return is_term(node) || node.is(Kind::List);
    default: return is_term(node);
    }
}

std::string_view Checker::describe(Shape shape) {
    switch (shape) {
    case Shape::Formula:
    case Shape::Postcondition: return "a formula";
    case Shape::Integer: return "an integer term";
    case Shape::Name: return "a name";
    case Shape::NewName: return "a new name";
    case Shape::Target: return "a variable";
    case Shape::Tactic: return "a tactic";
    case Shape::Declaration: return "a declaration such as `x : Z`";
    case Shape::Formal: return "a name or a declaration";
    case Shape::Parameter: return "parameters such as `(val a : Z; res b : Z)`";
    case Shape::Assignment: return "an assignment";
    case Shape::Call: return "a procedure's call";
    case Shape::Program: return "a program";
    default: return "a term";
    }
}

syntax::Place Checker::name_place(const Node& call) {
    syntax::Place place = call.place;
    place.end = place.begin + static_cast<std::uint32_t>(call.text.size());
    return place;
}

void Checker::step(const Node& tactic) {
    collect(tactic, environment_.names);
    this->tactic(tactic);
}

void Checker::definition(const syntax::TacticDefinition& tactic) {
    any_name_ = true;
    for (const Node& parameter : tactic.parameters) {
        const Node& inner = unwrapped(parameter);
        const auto is_one_name = [](const Node& list) {
            return list.children.size() == 1 && list[0].is(Kind::Name);
        };
        const bool declares = inner.is(Kind::Declarations) && inner.children.size() == 1 &&
                              is_one_name(inner[0][0]) && inner[0][1].is(Kind::TypeName);
        const bool assigns =
            inner.is(Kind::Assignment) && is_one_name(inner[0]) && is_one_name(inner[1]);
        if (!inner.is(Kind::Name) && !declares && !assigns) {
            report_({parameter.place, "a tactic's parameter is a name, `v : T` or `(x := E)`"});
            continue;
        }
        const std::size_t first = bound_.size();
        bind_names_in(inner);
        if (std::ranges::count(bound_, bound_[first]) > 1) {
            report_({parameter.place, fmt::format("`{}` is already a parameter", bound_[first])});
        }
    }
    collected_.insert(&tactic);
    step(tactic.body);
}

void Checker::tactic(const Node& node) {
    const std::size_t outer = bound_.size();
    std::span<const Node> parts = node.children;
    switch (node.kind) {
    case Kind::Law: reported([&] { law(node); }); return;
    case Kind::Name:
    case Kind::Apply:
    case Kind::Tactic: reported([&] { call(node); }); return;
    case Kind::Unary: return;
    case Kind::Recursion: bound_.push_back(node.text); break;
    case Kind::Angelic:
        bind_names_in(node[0]);
        parts = parts.subspan(1);
        break;
    case Kind::AppliesTo:
        pattern(node[0], false);
        parts = parts.subspan(1);
        break;
    default: break;
    }
    for (const Node& part : parts) {
        tactic(part);
    }
    bound_.resize(outer);
}

void Checker::law(const Node& call) {
    const Law* found = law_called(call.text);
    if (found == nullptr && is_bound(call.text)) {
        return;
    }
    if (found == nullptr) {
        throw Error(name_place(call),
                    environment_.names.find(Space::Tactic, call.text) != nullptr
                        ? fmt::format("unknown law `{0}`; did you mean `tactic {0}`?", call.text)
                        : syntax::unknown("law", call.text, law_names()));
    }
    const Arrangement groups = arrange(*found, call);
    for (std::size_t i = 0; i < groups.size(); ++i) {
        arguments(groups[i], wanted_by(found->parameters[i]), found->signature());
    }
}

void Checker::call(const Node& call) {
    const bool built_in =
        call.text == "skip" || call.text == "fail" || call.text == "abort" || call.text == "?";
    if ((built_in && call.is(Kind::Name)) || is_bound(call.text) || is_list_operation(call)) {
        return;
    }
    const syntax::Symbol* symbol = environment_.names.find(Space::Tactic, call.text);
    if (symbol == nullptr) {
        throw Error(name_place(call), unknown_tactic(call.text, environment_.names));
    }
    if (symbol->as<syntax::Undetermined>() != nullptr) {
        any_name_ = true;
        return;
    }
    const syntax::TacticDefinition& callee = **symbol->as<const syntax::TacticDefinition*>();
    if (environment_.references != nullptr) {
        environment_.references->push_back(
            {name_place(call), callee.place, "Tactic " + callee.signature()});
    }
    const Arrangement groups = arrange(callee, call);
    for (std::size_t i = 0; i < groups.size(); ++i) {
        arguments(groups[i], wanted_by(callee, i), callee.signature());
    }
}

void Checker::arguments(std::span<const Node> group, Wanted wanted, const std::string& signature) {
    if (wanted.shape != Shape::Assignment || group.size() == 1) {
        for (const Node& node : group) {
            argument(node, wanted, signature);
        }
        return;
    }
    const auto are_terms = [&](const Node& node) {
        const bool listed = node.is(Kind::List) || node.is(Kind::Typed);
        return listed ? std::ranges::all_of(
                            node.children,
                            [](const Node& member) { return has_shape(member, Shape::Term); })
                      : is_term(node);
    };
    if (!are_terms(group[0]) || !are_terms(group[1])) {
        throw Error(group[0].place, "expected an assignment here; the signature is " + signature);
    }
    const bool targets_typed = scan(group[0]);
    if (scan(group[1]) && targets_typed) {
        reported([&] {
            environment_.elaborator().assignment(syntax::text(group[0]), syntax::text(group[1]));
        });
    }
}

void Checker::argument(const Node& node, Wanted wanted, const std::string& signature) {
    const bool listed = node.is(Kind::List) || node.is(Kind::Typed);
    if ((node.is(Kind::Name) && is_bound(node.text)) || is_list_operation(node)) {
        return;
    }
    if (wanted.shape == Shape::Program && node.is(Kind::List) && node.children.size() == 1 &&
        is_term(node[0])) {
        argument(node[0], {Shape::Postcondition}, signature);
    } else if (listed && (wanted.many || node.children.size() == 1)) {
        const bool says_formula = wanted.shape == Shape::Anything && node.text.starts_with("PRED");
        for (const Node& member : node.children) {
            argument(member, says_formula ? Wanted{Shape::Postcondition, true} : wanted, signature);
        }
    } else if (wanted.shape == Shape::Anything ||
               (wanted.or_declaration && node.is(Kind::Declarations))) {
        anything(node);
    } else if (!has_shape(node, wanted.shape)) {
        report_(
            {node.place, fmt::format("expected {} here, found {}; the signature is {}",
                                     describe(wanted.shape), syntax::describe(node), signature)});
    } else if (wanted.shape == Shape::Tactic) {
        tactic(node);
    } else if (wanted.shape != Shape::NewName &&
               !(wanted.shape == Shape::Formal && node.is(Kind::Name))) {
        elaborate(node, wanted.shape, signature);
    }
}

void Checker::anything(const Node& node) {
    if (syntax::may_be_negation(node)) {
        if (!is_list_operation(node[0])) {
            anything(node[0]);
        }
        return;
    }
    const bool names_tactic = (node.is(Kind::Name) || node.is(Kind::Apply)) &&
                              environment_.names.find(Space::Tactic, node.text) != nullptr;
    if (is_tactic(node) || (names_tactic && node.is(Kind::Apply) &&
                            !environment_.names.find(Space::Function, node.text))) {
        tactic(node);
    } else if (node.is(Kind::Declarations)) {
        elaborate(node, Shape::Declaration, "");
    } else if (node.is(Kind::Sequence) || node.is(Kind::List)) {
        for (const Node& part : node.children) {
            anything(part);
        }
    } else if (!node.is(Kind::Name)) {
        elaborate(node, is_term(node) ? Shape::Term : Shape::Program, "");
    }
}

void Checker::elaborate(const Node& node, Shape shape, const std::string& signature) {
    const syntax::Symbol* item =
        shape == Shape::Call ? environment_.names.find(Space::Procedure, node.text) : nullptr;
    if (item != nullptr && !is_bound(node.text)) {
        const auto typed =
            std::ranges::count_if(node.children, [&](const Node& given) { return scan(given); });
        if (std::cmp_equal(typed, node.children.size())) {
            reported([&] { environment_.elaborator().program(node); });
        }
        return;
    }
    if (shape == Shape::Call && !is_known(node.text)) {
        procedure(node);
        return;
    }
    if (!scan(node)) {
        return;
    }
    reported([&] {
        syntax::Elaborator elaborator = environment_.elaborator();
        if (node.is(Kind::Declarations)) {
            elaborator.declarations(node);
            return;
        }
        if (shape == Shape::Assignment || shape == Shape::Call || shape == Shape::Program) {
            elaborator.program(node);
            return;
        }
        const bool initials = shape == Shape::Postcondition || shape == Shape::Term;
        Type type;
        try {
            type = elaborator.term(syntax::text(node), std::nullopt, initials).type();
        } catch (const syntax::Uninferred&) {
            if (shape == Shape::Term) { // its use may give the type
                return;
            }
            throw;
        }
        const bool formula = shape == Shape::Formula || shape == Shape::Postcondition;
        if ((formula && type != Type::boolean()) ||
            (shape == Shape::Integer && type.is_scalar() && type != Type::integer())) {
            throw Error(
                node.place,
                fmt::format("expected {} here, found a term of type {}; the signature is {}{}",
                            describe(shape), type.to_string(), signature,
                            formula ? "" : syntax::division_advice(node)));
        }
    });
}

} // namespace uriel::engine::tactics
