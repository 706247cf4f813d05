#include "engine/syntax/data_notation.hpp"
#include "engine/syntax/operators.hpp"
#include "engine/tactics/arguments.hpp"
#include "engine/tactics/checker.hpp"
#include "logic/terms/build.hpp"

#include <algorithm>

namespace uriel::engine::tactics {

using syntax::Kind;
using syntax::Space;
using syntax::Symbol;

namespace {

std::string stem_of(const std::string& name) {
    return name.ends_with('0') ? name.substr(0, name.size() - 1) : "";
}

void add_names(const syntax::Node& pattern, std::vector<std::string>& names) {
    if (pattern.is(Kind::Name)) {
        names.push_back(pattern.text);
    }
    for (const syntax::Node& part : pattern.children) {
        add_names(part, names);
    }
}

} // namespace

void Checker::reported(const std::function<void()>& check) {
    try {
        check();
    } catch (const syntax::Unfit&) { // the law will refuse it
    } catch (const syntax::Undetermined&) {
    } catch (const syntax::Error& error) {
        report_(error);
    }
}

bool Checker::is_bound(const std::string& name) const {
    return std::ranges::find(bound_, name) != bound_.end();
}

const Law* Checker::law_called(const std::string& name) const {
    return is_bound(name) ? find_law_by_short_name(name) : find_law(name);
}

bool Checker::is_function(const std::string& name) const {
    const Symbol* value = environment_.names.find(Space::Value, name);
    const auto* let = value != nullptr ? value->as<syntax::Abbreviation>() : nullptr;
    return environment_.names.find(Space::Function, name) != nullptr ||
           (let != nullptr && !let->parameters.empty()) || syntax::built_in_function(name) ||
           name == "old" || (syntax::is_data_function(name) && !is_known(name));
}

bool Checker::is_known(const std::string& name) const {
    return is_bound(name) || loose_.contains(name) ||
           environment_.names.find(Space::Value, name) != nullptr;
}

void Checker::loosen(const std::string& name, syntax::Place place) {
    loose_.insert(name);
    if (environment_.names.find(Space::Value, name) == nullptr) {
        environment_.names.hide(Space::Value, name, {syntax::Undetermined(), place});
    }
}

void Checker::declare(const Node& group) {
    std::optional<logic::Domain> domain;
    try {
        if (group[1].present() && !is_bound(group[1].text)) {
            domain = syntax::Elaborator(environment_.names, environment_.scope).domain(group[1]);
        }
    } catch (const syntax::Error&) { // reported when the argument is checked
    } catch (const syntax::Undetermined&) {
    }
    for (const Node& name : group[0].children) {
        if (is_bound(name.text)) {
            continue;
        }
        const Symbol* earlier = environment_.names.find(Space::Value, name.text);
        const auto* before = earlier != nullptr ? earlier->as<logic::Declaration>() : nullptr;
        const bool agrees = before != nullptr && domain &&
                            before->name == logic::variable(name.text, domain->type());
        if (!domain || (earlier != nullptr && !agrees)) {
            loosen(name.text, name.place);
        } else {
            const logic::Declaration local{logic::variable(name.text, domain->type()), *domain};
            environment_.names.hide(Space::Value, name.text, {local, name.place});
        }
    }
}

/// Notes every name that the text, or a tactic of the user's that it calls, may declare.
void Checker::collect(const Node& node, const syntax::Names& tactics) {
    if (node.is(Kind::Binder)) {
        return;
    }
    if (node.is(Kind::Group)) {
        declare(node);
    } else if (node.is(Kind::Procedure)) {
        loosen(node.text, node.place);
        loosen(node[2].text, node[2].place);
    }
    const auto introduce = [&](const Node& given) {
        const Node& inner = unwrapped(given);
        const bool listed = inner.is(Kind::List) || inner.is(Kind::Typed);
        for (const Node& name : listed ? std::span(inner.children) : std::span(&inner, 1)) {
            if (name.is(Kind::Name) && !is_known(name.text) && !is_known(stem_of(name.text)) &&
                name.text != "?" && name.text != "true" && name.text != "false") {
                loosen(name.text, name.place);
            }
        }
    };
    // What is declared outright comes first, so that a mention of it is not taken for a new name.
    for (const Node& child : std::span(node.children).subspan(node.is(Kind::AppliesTo) ? 1 : 0)) {
        collect(child, tactics);
    }
    const Law* law = node.is(Kind::Law) ? law_called(node.text) : nullptr;
    const bool calls = node.is(Kind::Tactic) || node.is(Kind::Apply) || node.is(Kind::Name);
    const Symbol* symbol = calls ? tactics.find(Space::Tactic, node.text) : nullptr;
    const auto* callee =
        symbol != nullptr ? symbol->as<const syntax::TacticDefinition*>() : nullptr;
    for (std::size_t i = 0; i < node.children.size(); ++i) {
        bool may_be_new = (node.is(Kind::Law) || node.is(Kind::Tactic)) && !law && !callee;
        if (law != nullptr && i < law->parameters.size()) {
            const Shape shape = wanted_by(law->parameters[i]).shape;
            may_be_new = shape == Shape::NewName || shape == Shape::Formal;
        } else if (callee != nullptr) {
            may_be_new = !(*callee)->in_library || i >= (*callee)->parameters.size() ||
                         (*callee)->parameters[i].is(Kind::Name);
        }
        if (may_be_new) {
            introduce(node[i]);
        }
    }
    if (callee != nullptr && collected_.insert(*callee).second) {
        // Its parameters are not names of the caller's.
        const std::size_t outer = bound_.size();
        for (const Node& parameter : (*callee)->parameters) {
            bind_names_in(parameter);
        }
        collect((*callee)->body, (*callee)->names);
        bound_.resize(outer);
    }
}

void Checker::bind_names_in(const Node& node) {
    if (node.is(Kind::Name) || (node.is(Kind::TypeName) && !syntax::built_in_type(node.text))) {
        bound_.push_back(node.text);
    }
    for (const Node& child : node.children) {
        bind_names_in(child);
    }
}

bool Checker::scan_name(const Node& node) {
    const std::string& name = node.text;
    if (name == "true" || name == "false" || std::ranges::count(quantified_, name) > 0) {
        return true;
    }
    if (name == "?") { // only its use gives it a type
        return false;
    }
    for (const std::string& spelling : {name, stem_of(name)}) {
        if (is_bound(spelling) || loose_.contains(spelling)) {
            return false;
        }
        if (environment_.names.find(Space::Value, spelling) != nullptr) {
            return true;
        }
    }
    if (environment_.names.find(Space::Function, name) != nullptr) {
        return true;
    }
    if (environment_.names.find(Space::Procedure, name) != nullptr) {
        return false;
    }
    if (!any_name_ && name != "skip" && name != "abort") {
        std::vector<std::string> known = environment_.names.all(Space::Value);
        known.insert(known.end(), bound_.begin(), bound_.end());
        known.insert(known.end(), quantified_.begin(), quantified_.end());
        known.insert(known.end(), {"true", "false"});
        ++unknown_names_;
        report_({node.place, syntax::unknown("name", name, known)});
    }
    return false;
}

bool Checker::scan_binder(const Node& node) {
    const std::size_t outer = quantified_.size();
    bool typed = true;
    for (const Node& group : node[0].children) {
        typed = scan(group[1]) && typed;
        for (const Node& name : group[0].children) {
            typed = typed && !is_bound(name.text);
            quantified_.push_back(name.text);
        }
    }
    typed = scan(node[1]) && typed;
    typed = scan(node[2]) && typed;
    quantified_.resize(outer);
    return typed;
}

bool Checker::scan_match(const Node& node) {
    bool typed = scan(node[0]);
    for (std::size_t i = 1; i < node.children.size(); i += 2) {
        const std::size_t outer = quantified_.size();
        add_names(node[i], quantified_);
        typed = scan(node[i + 1]) && typed;
        quantified_.resize(outer);
    }
    return typed;
}

bool Checker::scan(const Node& node) {
    bool typed = true;
    switch (node.kind) {
    case Kind::Name: return scan_name(node);
    case Kind::Binder: return scan_binder(node);
    case Kind::Match: return scan_match(node);
    case Kind::TypeName: typed = !is_bound(node.text) || syntax::built_in_type(node.text); break;
    case Kind::Group:
        return scan(node[1]) && node[1].present() &&
               std::ranges::none_of(node[0].children,
                                    [&](const Node& name) { return is_bound(name.text); });
    case Kind::Apply:
        typed = is_function(node.text);
        if (!typed && !any_name_ && !is_bound(node.text) && !loose_.contains(node.text) &&
            node.text != "tail" &&
            environment_.names.find(Space::Procedure, node.text) == nullptr) {
            reported([&] { environment_.elaborator().term(node); });
        }
        break;
    case Kind::Unary: typed = node.text == "not" || node.text == "-" || node.text == "#"; break;
    case Kind::Procedure: typed = false; break;
    default: break;
    }
    const std::size_t stride = node.is(Kind::Chain) ? 2 : 1;
    for (std::size_t i = 0; i < node.children.size(); i += stride) {
        typed = scan(node[i]) && typed;
    }
    return typed;
}

/// Binds the pattern's metavariables.
void Checker::pattern(const Node& node, bool in_term) {
    if (in_term && node.is(Kind::Apply) && !any_name_ && !is_bound(node.text) &&
        !is_function(node.text)) {
        report_({node.place,
                 syntax::unknown("function", node.text, environment_.names.all(Space::Function))});
    }
    const bool names = node.is(Kind::Name) || node.is(Kind::TypeName) || node.is(Kind::Procedure) ||
                       (node.is(Kind::Apply) && !in_term);
    const Space space = node.is(Kind::TypeName) ? Space::Type : Space::Function;
    // A local that is out of scope at the step is a metavariable there, so only the rest are fixed.
    const bool fixed = environment_.names.find(space, node.text) != nullptr ||
                       (!any_name_ && environment_.scope.find(node.text) != nullptr);
    if (names && !fixed) {
        bound_.push_back(node.text);
    }
    const bool holds_programs =
        node.is(Kind::Sequence) || (node.kind >= Kind::Guarded && !node.is(Kind::Prefixed));
    for (const Node& child : node.children) {
        const bool is_guard = &child == node.children.data() &&
                              (node.is(Kind::Guarded) || node.is(Kind::Conditional));
        pattern(child, !holds_programs || is_guard);
    }
}

bool Checker::program(const Node& written) {
    collect(written, environment_.names);
    scan(written);
    return unknown_names_ == 0;
}

void Checker::procedure(const Node& name) {
    if (!any_name_ && !is_known(name.text)) {
        std::vector<std::string> known = environment_.names.all(Space::Procedure);
        known.append_range(loose_);
        report_({name.place, syntax::unknown("procedure", name.text, known)});
    }
}

void Checker::let(const Node& name, const Node& value) {
    std::optional<syntax::Abbreviation> meant;
    if (name.children.empty() ? scan(value)
                              : scan_binder({Kind::Binder, "", {name[0], {}, value}})) {
        reported([&] { meant = environment_.elaborator().abbreviation(name, value); });
    }
    const Symbol* earlier = environment_.names.find(Space::Value, name.text);
    if (environment_.scope.find(name.text) != nullptr) {
        reported([&] { environment_.names.declare(Space::Value, name.text, {{}, name.place}); });
    } else if (meant && (earlier == nullptr || earlier->as<syntax::Abbreviation>() != nullptr)) {
        environment_.names.hide(Space::Value, name.text, {*meant, name.place});
    } else {
        loosen(name.text, name.place);
    }
}

} // namespace uriel::engine::tactics
