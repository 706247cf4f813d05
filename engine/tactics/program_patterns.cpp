#include "engine/tactics/pattern.hpp"
#include "logic/limits.hpp"
#include "logic/terms/build.hpp"

#include <algorithm>

namespace uriel::engine::tactics {
namespace {

using logic::Term;
using logic::Terms;
using syntax::Kind;
using syntax::Node;
using syntax::text;

bool has_form(const Node& pattern, const Program& program) {
    switch (pattern.kind) {
    case Kind::Specification: return program.is(Form::Specification);
    case Kind::Assumption: return program.is(Form::Assumption);
    case Kind::Coercion: return program.is(Form::Coercion);
    case Kind::Assignment: return program.is(Form::Assignment);
    case Kind::Choose: return program.is(Form::Choice);
    case Kind::Sequence: return program.is(Form::Sequence);
    case Kind::Alternation: return program.is(Form::Alternation);
    case Kind::Conditional: return program.is(Form::Alternation) && program.is_classical();
    case Kind::Iteration: return program.is(Form::Iteration);
    case Kind::Block: return program.is(pattern.text == "var" ? Form::VarBlock : Form::ConBlock);
    case Kind::Procedure: return program.is(Form::ProcBlock);
    case Kind::Parameterised: return program.is(Form::Parameterised);
    case Kind::Apply: return program.is(Form::Call);
    default: return false;
    }
}

syntax::Value list_of(const Terms& terms) {
    syntax::Values all;
    for (const Term term : terms) {
        all.push_back({term, true});
    }
    return {std::move(all)};
}

} // namespace

Matches Matcher::program(const Node& pattern, const Program& program, Match match) {
    ++work_;
    if (pattern.is(Kind::Name)) {
        return named(pattern, program, std::move(match));
    }
    if (!has_form(pattern, program)) {
        return refuse(pattern, program);
    }
    refused_ = nullptr;
    Matches matches = same_form(pattern, program, std::move(match));
    return matches.empty() && refused_ == nullptr ? refuse(pattern, program) : std::move(matches);
}

Matches Matcher::same_form(const Node& pattern, const Program& program, Match match) {
    const auto then_term = [&](Matches matches, const Node& next, Term met) {
        return each(std::move(matches), [&](Match so_far) {
            if (!next.present()) {
                return met.is(logic::Op::True) ? only(std::move(so_far)) : Matches();
            }
            return term(next, met, std::move(so_far));
        });
    };
    const auto then_terms = [&](Matches matches, const Node& next, const Terms& met) {
        return each(std::move(matches),
                    [&](Match so_far) { return terms(next, met, std::move(so_far)); });
    };
    switch (pattern.kind) {
    case Kind::Specification:
        frame_ = &program.frame();
        return then_term(then_term(frame(pattern[0], program.frame(), std::move(match)), pattern[1],
                                   program.pre()),
                         pattern[2], program.post());
    case Kind::Assumption: return term(pattern[0], program.pre(), std::move(match));
    case Kind::Coercion: return term(pattern[0], program.post(), std::move(match));
    case Kind::Assignment:
        return then_terms(terms(pattern[0], program.targets(), std::move(match)), pattern[1],
                          program.values());
    case Kind::Choose:
        return then_term(term(pattern[0], program.targets()[0], std::move(match)), pattern[1],
                         program.values()[0]);
    case Kind::Sequence: return sequence(pattern, program, std::move(match));
    case Kind::Alternation: return guarded_commands(pattern.children, program, std::move(match));
    case Kind::Iteration:
        return guarded_commands(std::span(pattern.children).subspan(2), program, std::move(match));
    case Kind::Conditional:
        return part(
            pattern[2], program, 1,
            part(pattern[1], program, 0, term(pattern[0], program.guards()[0], std::move(match))));
    case Kind::Block:
        return part(pattern[1], program, 0,
                    declarations(pattern[0], program.declarations(), std::move(match)));
    case Kind::Procedure: return procedure(pattern, program, std::move(match));
    case Kind::Parameterised:
        return then_terms(part(pattern[1], program, 0,
                               parameters(pattern[0], program.parameters(), std::move(match))),
                          pattern[2], program.arguments());
    default:
        return then_terms(name(pattern, program.name(), std::move(match)), pattern,
                          program.arguments());
    }
}

Matches Matcher::part(const Node& pattern, const Program& program, std::size_t position,
                      Matches matches) {
    const Program& inner = program.parts()[position];
    if (!pattern.present()) {
        return inner.is(Form::Skip) ? matches : Matches();
    }
    const Scope outer = std::exchange(scope_, scope_.inside(program, position));
    matches = each(std::move(matches),
                   [&](Match so_far) { return this->program(pattern, inner, std::move(so_far)); });
    scope_ = outer;
    return matches;
}

Matches Matcher::named(const Node& pattern, const Program& program, Match match) {
    if (pattern.text != "skip" && pattern.text != "abort" && is_open(pattern, match)) {
        return only(bind(pattern, {program}, std::move(match)));
    }
    const bool same = elaborator(match).program(text(pattern, match.bindings)) == program;
    return same ? only(std::move(match)) : refuse(pattern, program);
}

/// Matches the name that a call or a procedure block carries in its own text.
Matches Matcher::name(const Node& pattern, const std::string& spelling, Match match) {
    const Node head{Kind::Name, pattern.text};
    if (is_open(head, match)) {
        return only(bind(pattern, {syntax::Declared{spelling, "", nullptr, pattern.place}},
                         std::move(match)));
    }
    const bool same = elaborator(match).spelling(text(head, match.bindings)) == spelling;
    return same ? only(std::move(match)) : Matches();
}

// Like `&`, `;` groups to the left: the first part takes what the others leave.
Matches Matcher::sequence(const Node& pattern, const Program& program, Match match) {
    std::vector<Program> statements = program.statements();
    work_ += statements.size();
    if (statements.size() < pattern.children.size()) {
        return {};
    }
    const auto rest = statements.end() - static_cast<std::ptrdiff_t>(pattern.children.size() - 1);
    Matches matches =
        this->program(pattern[0], Program::sequence({statements.begin(), rest}), std::move(match));
    for (std::size_t i = 1; i < pattern.children.size(); ++i) {
        const Program& statement = rest[static_cast<std::ptrdiff_t>(i - 1)];
        matches = each(std::move(matches), [&](Match so_far) {
            return this->program(pattern[i], statement, std::move(so_far));
        });
    }
    return matches;
}

Matches Matcher::guarded_commands(std::span<const Node> branches, const Program& program,
                                  Match match) {
    if (branches.size() != program.guards().size()) {
        return {};
    }
    Matches matches = only(std::move(match));
    for (std::size_t i = 0; i < branches.size(); ++i) {
        matches = each(std::move(matches), [&](Match so_far) {
            return term(branches[i][0], program.guards()[i], std::move(so_far));
        });
        matches = part(branches[i][1], program, i, std::move(matches));
    }
    return matches;
}

Matches Matcher::procedure(const Node& pattern, const Program& program, Match match) {
    const std::optional<Variant>& variant = program.procedure()->variant;
    if (pattern[2].present() != variant.has_value()) {
        return {};
    }
    Matches matches = each(name(pattern, program.name(), std::move(match)), [&](Match so_far) {
        // A body that is one metavariable stands for the parameters too.
        const bool any = pattern[0].children.empty() && is_open(pattern[1], so_far);
        return any ? only(std::move(so_far))
                   : parameters(pattern[0], program.parameters(), std::move(so_far));
    });
    if (variant) {
        const Scope outer = std::exchange(scope_, scope_.inside(program, 0));
        matches = each(std::move(matches), [&](Match so_far) {
            return each(name(pattern[2], variant->name.name(), std::move(so_far)), [&](Match more) {
                return term(pattern[3], variant->measure, std::move(more));
            });
        });
        scope_ = outer;
    }
    return part(pattern[4], program, 1, part(pattern[1], program, 0, std::move(matches)));
}

Matches Matcher::parameters(const Node& pattern, const Parameters& declared, Match match) {
    std::size_t next = 0;
    for (const Node& group : pattern.children) {
        const bool takes_the_rest = &group == &pattern.children.back();
        const std::size_t end = takes_the_rest ? declared.size() : next + group[0].children.size();
        for (; next < std::min(end, declared.size()); ++next) {
            if (!group.text.empty() && group.text != to_string(declared[next].passing)) {
                return {};
            }
        }
    }
    return declarations(pattern, declarations_of(declared), std::move(match));
}

/// `x : T`, with both open, stands for any number of declarations.
Matches Matcher::declarations(const Node& pattern, const Declarations& declared, Match match) {
    if (pattern.children.size() == 1 && pattern[0][0].children.size() == 1 && declared.size() > 1 &&
        is_open(pattern[0][0][0], match) && is_open(pattern[0][1], match)) {
        syntax::Values types;
        for (const logic::Declaration& each : declared) {
            types.push_back({each.domain, true});
        }
        return only(bind(pattern[0][1], {std::move(types)},
                         bind(pattern[0][0][0], list_of(names_of(declared)), std::move(match))));
    }
    Matches matches = only(std::move(match));
    std::size_t next = 0;
    for (const Node& group : pattern.children) {
        for (const Node& wanted : group[0].children) {
            if (next == declared.size()) {
                return {};
            }
            const logic::Declaration& met = declared[next++];
            matches = each(std::move(matches), [&](Match so_far) {
                return each(
                    is_open(wanted, so_far) ? only(bind(wanted, {met.name}, std::move(so_far)))
                                            : name(wanted, met.name.name(), std::move(so_far)),
                    [&](Match more) { return type(group[1], met.domain, std::move(more)); });
            });
        }
    }
    return next == declared.size() ? matches : Matches();
}

// A frame is a set. Its first metavariable takes what is left over, and each other one variable.
Matches Matcher::frame(const Node& patterns, Terms variables, Match match) {
    const Terms whole = variables;
    std::vector<const Node*> open;
    for (const Node& each : patterns.children) {
        if (is_open(each, match)) {
            open.push_back(&each);
            continue;
        }
        for (const Term variable : elaborator(match).terms(text(each, match.bindings))) {
            if (std::ranges::count(whole, variable_of(variable)) == 0) {
                return refuse(patterns, whole);
            }
            std::erase(variables, variable_of(variable));
        }
    }
    if (open.empty()) {
        return variables.empty() ? only(std::move(match)) : refuse(patterns, whole);
    }
    Matches matches = share_out(open, std::move(variables), match);
    return matches.empty() ? refuse(patterns, whole) : std::move(matches);
}

Matches Matcher::share_out(std::span<const Node* const> open, Terms variables, const Match& match) {
    constexpr std::size_t max_ways = 100'000;
    if (open.size() == 1) {
        return only(bind(*open[0], list_of(variables), match));
    }
    Matches all;
    for (std::size_t i = variables.size(); i-- > 0;) {
        if (++work_ > max_ways) {
            throw logic::LimitExceeded("a pattern's frame matches in too many ways");
        }
        Terms others = variables;
        others.erase(others.begin() + static_cast<std::ptrdiff_t>(i));
        std::ranges::move(share_out(open.first(open.size() - 1), std::move(others),
                                    bind(*open.back(), {variables[i]}, match)),
                          std::back_inserter(all));
    }
    return all;
}

} // namespace uriel::engine::tactics
