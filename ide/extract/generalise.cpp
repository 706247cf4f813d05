#include "ide/extract/generalise.hpp"

#include "engine/laws/law.hpp"

#include <algorithm>
#include <functional>
#include <map>
#include <set>

namespace uriel::ide::extract {
namespace {

using engine::ArgumentKind;
using engine::syntax::Kind;
using engine::syntax::Names;
using engine::syntax::Node;
using engine::syntax::Space;
using Spellings = std::set<std::string>;

void collect_spellings(const Node& node, Spellings& found) {
    if (node.is(Kind::Name) || node.is(Kind::Apply) || node.is(Kind::Recursion)) {
        found.insert(node.text);
    }
    for (const Node& child : node.children) {
        collect_spellings(child, found);
    }
}

bool mentions(const Node& node, const Spellings& names) {
    Spellings used;
    collect_spellings(node, used);
    return std::ranges::any_of(used, [&](const std::string& name) {
        return names.contains(name) ||
               (name.ends_with('0') && names.contains(name.substr(0, name.size() - 1)));
    });
}

bool is_tactic(const Node& node) {
    return (node.kind >= Kind::Law && !node.is(Kind::Typed)) ||
           (node.is(Kind::Sequence) && std::ranges::any_of(node.children, is_tactic));
}

bool is_connective(const Node& node) {
    return node.is(Kind::Unary, "not") || node.is(Kind::Binary, "&") ||
           node.is(Kind::Binary, "or") || node.is(Kind::Binary, "=>");
}

std::string role_in(const engine::Law& law, std::size_t position) {
    switch (law.parameters[std::min(position, law.parameters.size() - 1)].kind) {
    case ArgumentKind::Condition:
    case ArgumentKind::Postcondition:
        return law.name.starts_with("seqComp")   ? "mid"
               : law.name.starts_with("strPost") ? "goal"
                                                 : "condition";
    case ArgumentKind::Integer: return "measure";
    case ArgumentKind::Guards: return "guard";
    case ArgumentKind::Expressions: return "value";
    case ArgumentKind::Names: return "variables";
    case ArgumentKind::Declarations: return "locals";
    case ArgumentKind::Formals:
    case ArgumentKind::Parameters: return "formals";
    case ArgumentKind::Assignment: return "assignment";
    case ArgumentKind::Call: return "invocation";
    case ArgumentKind::Program: return "body";
    default: return "name";
    }
}

class Generaliser {
public:
    explicit Generaliser(const Names& names) : names_(names) {}

    Generalised run(Node tactic, Generality generality) {
        collect_spellings(tactic, taken_);
        if (generality == Generality::Shared) {
            each_argument(tactic, {}, [&](Node& argument, const std::string& role) {
                roles_.emplace(to_string(argument), role);
            });
        }
        if (generality != Generality::Literal) {
            each_argument(tactic, {}, std::bind_front(&Generaliser::abstract, this));
        }
        made_.body = std::move(tactic);
        return std::move(made_);
    }

private:
    using Visit = std::function<void(Node& argument, const std::string& role)>;

    /// Passes over the arguments that mention what a pattern, `con` or `mu` has bound.
    void each_argument(Node& tactic, Spellings bound, const Visit& visit) {
        if (tactic.is(Kind::Law) || tactic.is(Kind::Tactic)) {
            for (std::size_t i = 0; i < tactic.children.size(); ++i) {
                at_argument(tactic.children[i], role_of(tactic, i), bound, visit);
            }
            return;
        }
        const bool binds = tactic.is(Kind::AppliesTo) || tactic.is(Kind::Angelic);
        if (binds) {
            collect_spellings(tactic[0], bound);
        } else if (tactic.is(Kind::Recursion)) {
            bound.insert(tactic.text);
        }
        for (std::size_t i = binds ? 1 : 0; i < tactic.children.size(); ++i) {
            each_argument(tactic.children[i], bound, visit);
        }
    }

    void at_argument(Node& argument, const std::string& role, const Spellings& bound,
                     const Visit& visit) {
        if (is_tactic(argument)) {
            each_argument(argument, bound, visit);
        } else if (argument.is(Kind::List) && role == "guard") {
            for (Node& guard : argument.children) {
                at_argument(guard, role, bound, visit);
            }
        } else if (!mentions(argument, bound)) {
            visit(argument, role);
        }
    }

    [[nodiscard]] std::string role_of(const Node& call, std::size_t position) const {
        if (call.is(Kind::Law)) {
            const engine::Law* law = engine::find_law(call.text);
            return law == nullptr || law->parameters.empty() ? "argument" : role_in(*law, position);
        }
        const auto* symbol = names_.find(Space::Tactic, call.text);
        const auto* callee =
            symbol != nullptr ? symbol->as<const engine::syntax::TacticDefinition*>() : nullptr;
        if (callee == nullptr || position >= (*callee)->parameters.size()) {
            return "argument";
        }
        const Node& written = (*callee)->parameters[position];
        const Node& parameter =
            written.is(Kind::Typed) && written.children.size() == 1 ? written[0] : written;
        return parameter.is(Kind::Name)           ? parameter.text
               : parameter.is(Kind::Assignment)   ? "assignment"
               : parameter.is(Kind::Declarations) ? "locals"
                                                  : "argument";
    }

    [[nodiscard]] bool holds_another(const Node& formula) const {
        return is_connective(formula) &&
               std::ranges::any_of(formula.children, [&](const Node& part) {
                   return roles_.contains(to_string(part)) || holds_another(part);
               });
    }

    void abstract(Node& argument, const std::string& role) {
        if (holds_another(argument)) {
            for (Node& part : argument.children) {
                const auto own = roles_.find(to_string(part));
                abstract(part, own == roles_.end() ? "condition" : own->second);
            }
            return;
        }
        auto [known, is_new] = parameters_.try_emplace(to_string(argument));
        if (is_new) {
            const Node name{Kind::Name, unused(role)};
            known->second =
                argument.is(Kind::Typed) ? Node{Kind::Typed, argument.text, {name}} : name;
            made_.parameters.push_back(known->second);
            made_.arguments.push_back(argument);
        }
        argument = known->second;
    }

    std::string unused(const std::string& role) {
        std::string name = role;
        for (int number = 2;
             names_.find(Space::Function, name) != nullptr ||
             names_.find(Space::Tactic, name) != nullptr || !taken_.insert(name).second;
             ++number) {
            number += number % 10 == 0 ? 1 : 0; // `x10` would be the initial value of `x1`
            name = role + std::to_string(number);
        }
        return name;
    }

    const Names& names_;
    Spellings taken_;
    std::map<std::string, std::string> roles_; // of each whole argument, by its text
    std::map<std::string, Node> parameters_;   // likewise
    Generalised made_;
};

} // namespace

Generalised generalise(Node tactic, Generality generality, const Names& names) {
    return Generaliser(names).run(std::move(tactic), generality);
}

} // namespace uriel::ide::extract
