#include "engine/tactics/arguments.hpp"

#include "logic/terms/build.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace uriel::engine::tactics {
namespace {

using logic::Type;
using syntax::Bindings;
using syntax::Declared;
using syntax::Elaborator;
using syntax::Error;
using syntax::Kind;
using syntax::Node;
using syntax::Text;
using syntax::text;
using syntax::Value;
using syntax::Values;

/// `is_assignment(i)` says whether the parameter at `i` may be given as names and values.
template <class IsAssignment>
Arrangement in_turn(const Node& call, std::size_t parameters, IsAssignment is_assignment) {
    Arrangement groups;
    std::span<const Node> rest = call.children;
    while (!rest.empty()) {
        const std::size_t position = groups.size();
        const bool paired = position < parameters && is_assignment(position) &&
                            rest.size() > parameters - position &&
                            !unwrapped(rest[0]).is(Kind::Assignment);
        groups.push_back(rest.first(paired ? 2 : 1));
        rest = rest.subspan(groups.back().size());
    }
    return groups;
}

[[noreturn]] void wrong_number(const Node& call, std::size_t least, std::size_t most,
                               const std::string& signature) {
    const std::size_t given = call.children.size();
    throw Error(
        call.place,
        fmt::format("`{}` takes {} argument{}, not {}; its signature is {}{}", call.text,
                    least == most ? std::to_string(most) : fmt::format("{} to {}", least, most),
                    most == 1 ? "" : "s", given, signature,
                    given > most && most > 0
                        ? ", and an argument that holds a comma goes in parentheses"
                        : ""));
}

bool is_list(ArgumentKind kind) {
    return kind == ArgumentKind::Guards || kind == ArgumentKind::Expressions ||
           kind == ArgumentKind::Names || kind == ArgumentKind::OwnName ||
           kind == ArgumentKind::Declarations;
}

Value grouped(std::span<const Node> group, const Bindings& bindings, Elaborator& elaborator) {
    if (group.size() == 1) {
        return text(group[0], bindings);
    }
    Values all;
    for (const Node& node : group) {
        std::ranges::move(elaborator.elements(text(node, bindings)), std::back_inserter(all));
    }
    return {std::move(all)};
}

/// Elaborates each argument after those that it depends on.
class LawCall {
public:
    LawCall(const Law& law, const Node& call, const Bindings& bindings, Elaborator& elaborator)
        : law_(law), bindings_(bindings), elaborator_(elaborator), groups_(arrange(law, call)),
          made_(groups_.size()) {
        // The thesis's own tactics write `callByValue(actual, formal)`.
        if (groups_.size() >= 2 && law.parameters[0].kind == ArgumentKind::Formals &&
            !is_declaration(0) && is_declaration(1)) {
            std::swap(groups_[0], groups_[1]);
        }
    }

    LawArguments all() {
        LawArguments arguments;
        arguments.reserve(made_.size());
        for (std::size_t position = 0; position < made_.size(); ++position) {
            arguments.push_back(argument(position));
        }
        return arguments;
    }

private:
    bool is_declaration(std::size_t position) {
        const Values members =
            elaborator_.elements(grouped(groups_[position], bindings_, elaborator_));
        return !members.empty() && members[0].as<Declared>() != nullptr;
    }

    const LawArgument& argument(std::size_t position) {
        std::optional<LawArgument>& made = made_.at(position);
        if (made) {
            return *made;
        }
        const std::optional<std::size_t> sees = law_.parameters[position].sees;
        if (!sees || *sees >= made_.size()) {
            return made.emplace(elaborate(position));
        }
        const LawArgument& seen = argument(*sees);
        const auto* parameters = std::get_if<Parameters>(&seen);
        const Scope outer = elaborator_.scope();
        elaborator_.set_scope(outer.with_variables(
            parameters != nullptr ? declarations_of(*parameters) : std::get<Declarations>(seen)));
        made = elaborate(position);
        elaborator_.set_scope(outer);
        return *made;
    }

    LawArgument elaborate(std::size_t position) {
        const LawParameter& parameter = law_.parameters[position];
        const std::span<const Node> group = groups_[position];
        if (parameter.kind == ArgumentKind::Assignment && group.size() == 2) {
            return elaborator_.assignment(text(group[0], bindings_), text(group[1], bindings_));
        }
        const Value value = grouped(group, bindings_, elaborator_);
        switch (parameter.kind) {
        case ArgumentKind::Condition: return elaborator_.term(value, Type::boolean(), false);
        case ArgumentKind::Postcondition: return elaborator_.term(value, Type::boolean(), true);
        case ArgumentKind::Integer: return elaborator_.measure(value);
        case ArgumentKind::Guards: return guards(value);
        case ArgumentKind::Expressions:
        case ArgumentKind::Names: return elaborator_.terms(value, false);
        case ArgumentKind::OwnName: return spellings(value);
        case ArgumentKind::NewName: return Strings{elaborator_.spelling(value)};
        case ArgumentKind::Declarations:
        case ArgumentKind::Formals: return formals(value, parameter);
        case ArgumentKind::Parameters: return elaborator_.parameters(value);
        case ArgumentKind::Assignment:
        case ArgumentKind::Call:
        case ArgumentKind::Program: break;
        }
        return parameter.is_annotated ? elaborator_.annotated(value, true)
                                      : elaborator_.program(value);
    }

    logic::Terms guards(const Value& value) {
        logic::Terms all;
        for (const Value& member : elaborator_.elements(value)) {
            all.push_back(elaborator_.term(member, Type::boolean(), false));
        }
        return all;
    }

    Strings spellings(const Value& value) {
        Strings all;
        for (const Value& member : elaborator_.elements(value)) {
            all.push_back(elaborator_.spelling(member));
        }
        return all;
    }

    LawArgument formals(const Value& value, const LawParameter& parameter) {
        Values members = elaborator_.elements(value);
        for (std::size_t i = 0; parameter.typed_like && i < members.size(); ++i) {
            const auto* declared = members[i].as<Declared>();
            if (declared != nullptr && declared->type) {
                continue;
            }
            const auto& like = std::get<logic::Terms>(argument(*parameter.typed_like));
            const syntax::Place place = elaborator_.place_of(members[i]);
            if (like.size() != members.size()) {
                throw Error(place, fmt::format("{} names cannot stand for {} terms in {}",
                                               members.size(), like.size(), law_.signature()));
            }
            const std::string name = elaborator_.spelling(members[i]);
            members[i] = {Declared{name, declared != nullptr ? declared->passing : "",
                                   std::make_shared<const Value>(
                                       Value{implied_domain(name, like[i], elaborator_.scope())}),
                                   place}};
        }
        const auto* first = members.empty() ? nullptr : members[0].as<Declared>();
        if (parameter.kind == ArgumentKind::Formals && first != nullptr &&
            !first->passing.empty()) {
            return elaborator_.parameters({members});
        }
        return elaborator_.declarations({members});
    }

    const Law& law_;
    const Bindings& bindings_;
    Elaborator& elaborator_;
    Arrangement groups_;
    std::vector<std::optional<LawArgument>> made_;
};

Values held(const logic::Terms& terms) {
    Values all;
    for (const logic::Term term : terms) {
        all.push_back({term, true});
    }
    return all;
}

/// What a parameter `x := E` is given.
std::optional<std::pair<Value, Value>> sides(const Value& assignment, Elaborator& elaborator) {
    const Values members = elaborator.elements(assignment);
    if (members.size() != 1) {
        return std::nullopt;
    }
    if (const auto* written = members[0].as<Text>();
        written && written->node->is(Kind::Assignment)) {
        return std::pair(text((*written->node)[0], written->bindings),
                         text((*written->node)[1], written->bindings));
    }
    if (const auto* matched = members[0].as<Program>(); matched && matched->is(Form::Assignment)) {
        return std::pair(Value{held(matched->targets())}, Value{held(matched->values())});
    }
    return std::nullopt;
}

/// What a parameter `v : T` is given: the declarations and their types.
std::optional<std::pair<Value, Value>> names_and_types(const Value& given, Elaborator& elaborator) {
    Values names = elaborator.elements(given);
    Values types;
    for (const Value& name : names) {
        if (name.as<Declared>() == nullptr || !name.as<Declared>()->type) {
            return std::nullopt;
        }
        types.push_back(*name.as<Declared>()->type);
    }
    return std::pair(Value{std::move(names)}, Value{std::move(types)});
}

/// A parameter is never a metavariable of the tactic's patterns, even when its value was matched.
Value passed(Value value) {
    if (!value.matched) {
        return value;
    }
    return {Values{std::move(value)}};
}

} // namespace

std::vector<std::string> law_names() {
    std::vector<std::string> all;
    for (const Law& law : laws()) {
        all.emplace_back(law.name);
        all.insert(all.end(), law.aliases.begin(), law.aliases.end());
    }
    return all;
}

std::string unknown_tactic(const std::string& name, const syntax::Names& names) {
    if (find_law(name) != nullptr) {
        return fmt::format("unknown tactic `{0}`; did you mean `law {0}`?", name);
    }
    std::vector<std::string> known = names.all(syntax::Space::Tactic);
    known.insert(known.end(), {"skip", "fail", "abort"});
    return syntax::unknown("tactic", name, known);
}

const Node& unwrapped(const Node& node) {
    const bool wraps = (node.is(Kind::Typed) || node.is(Kind::List)) && node.children.size() == 1;
    return wraps ? unwrapped(node[0]) : node;
}

Arrangement arrange(const Law& law, const Node& call) {
    const std::vector<LawParameter>& parameters = law.parameters;
    if (parameters.size() == 1 && is_list(parameters[0].kind) && !call.children.empty()) {
        return {call.children};
    }
    Arrangement groups = in_turn(call, parameters.size(), [&](std::size_t position) {
        return parameters[position].kind == ArgumentKind::Assignment;
    });
    if (groups.size() < law.required_arguments() || groups.size() > parameters.size()) {
        wrong_number(call, law.required_arguments(), parameters.size(), law.signature());
    }
    for (const LawParameter& given : std::span(parameters).first(groups.size())) {
        if (given.typed_like && *given.typed_like >= groups.size()) {
            throw Error(
                call.place,
                fmt::format("`{}` needs `{}` as well as `{}`, or neither; its signature is {}",
                            call.text, parameters[*given.typed_like].name, given.name,
                            law.signature()));
        }
    }
    return groups;
}

Arrangement arrange(const syntax::TacticDefinition& tactic, const Node& call) {
    const std::vector<Node>& parameters = tactic.parameters;
    Arrangement groups = in_turn(call, parameters.size(), [&](std::size_t position) {
        return unwrapped(parameters[position]).is(Kind::Assignment);
    });
    if (groups.size() != parameters.size()) {
        wrong_number(call, parameters.size(), parameters.size(), tactic.signature());
    }
    return groups;
}

LawArguments law_arguments(const Law& law, const Node& call, const Bindings& bindings,
                           Elaborator& elaborator) {
    return LawCall(law, call, bindings, elaborator).all();
}

Bindings tactic_arguments(const syntax::TacticDefinition& tactic, const Node& call,
                          const Bindings& bindings, Elaborator& elaborator) {
    const Arrangement groups = arrange(tactic, call);
    Bindings inner(&tactic);
    for (std::size_t i = 0; i < groups.size(); ++i) {
        const Node& parameter = unwrapped(tactic.parameters[i]);
        Value given = elaborator.resolve(text(groups[i][0], bindings));
        if (parameter.is(Kind::Name)) {
            inner = inner.with(parameter.text, passed(std::move(given)));
            continue;
        }
        const bool assigns = parameter.is(Kind::Assignment);
        const std::string& first = assigns ? parameter[0][0].text : parameter[0][0][0].text;
        const std::string& second = assigns ? parameter[1][0].text : parameter[0][1].text;
        const auto parts = !assigns                ? names_and_types(given, elaborator)
                           : groups[i].size() == 1 ? sides(given, elaborator)
                                                   : std::pair(given, text(groups[i][1], bindings));
        if (parts) {
            inner = inner.with(first, passed(parts->first)).with(second, parts->second);
        } else if (!assigns && syntax::built_in_type(second)) {
            inner = inner.with(first, passed(std::move(given))); // `n : Z` may also take a term
        } else {
            throw Error(groups[i][0].place,
                        fmt::format("expected {} here; the signature is {}",
                                    syntax::describe(parameter), tactic.signature()));
        }
    }
    return inner;
}

} // namespace uriel::engine::tactics
