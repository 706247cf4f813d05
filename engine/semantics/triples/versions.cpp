#include "engine/semantics/triples/versions.hpp"

#include "engine/program/names.hpp"
#include "engine/semantics/code/analysis.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"

#include <map>
#include <set>
#include <string>

namespace uriel::engine::semantics {

using logic::Term;

Versions::Versions(Scope scope) : scope_(std::move(scope)) {
    for (const logic::Declaration& declared : declared_in(scope_, Role::Variable)) {
        initial_[declared.name] = add(logic::initial_of(declared.name), declared, initial_);
    }
}

Term Versions::fresh(const logic::Declaration& variable, const logic::Substitution& values) {
    return add(logic::fresh_variable(variable.name.name(), variable.name.type()), variable, values);
}

Term Versions::add(Term term, const logic::Declaration& variable,
                   const logic::Substitution& values) {
    positions_.emplace(term, versions_.size());
    versions_.push_back(
        {term, variable.name, engine::substitute(variable.domain, values).contains(term)});
    return term;
}

/// With those that their types mention, oldest first.
std::vector<std::size_t> Versions::used_in(Term formula) const {
    std::set<std::size_t> used;
    for (logic::Terms pending{formula}; !pending.empty();) {
        const logic::Terms names = logic::free_names(pending);
        pending.clear();
        for (const Term name : names) {
            const auto found = positions_.find(name);
            if (found != positions_.end() && used.insert(found->second).second) {
                pending.push_back(versions_[found->second].in_type);
            }
        }
    }
    return {used.begin(), used.end()};
}

logic::Substitution Versions::spellings(const std::vector<std::size_t>& used) const {
    std::map<std::string, std::vector<const Version*>> by_name;
    for (const std::size_t position : used) {
        by_name[versions_[position].variable.name()].push_back(&versions_[position]);
    }
    logic::Substitution spelt;
    for (const auto& [name, versions] : by_name) {
        int count = 0;
        for (const Version* version : versions) {
            if (version == versions.back()) {
                spelt.emplace(version->term, version->variable);
            } else if (!version->term.is(logic::Op::Initial)) {
                std::string spelling;
                do {
                    spelling = name + '_' + std::to_string(++count);
                } while (!scope_.is_new(spelling) || by_name.contains(spelling));
                spelt.emplace(version->term, logic::variable(spelling, version->term.type()));
            }
        }
    }
    return spelt;
}

logic::Substitution Versions::names_in(Term formula) const {
    const std::vector<std::size_t> used = used_in(formula);
    logic::Substitution names = spellings(used);
    for (const std::size_t position : used) {
        names.emplace(versions_[position].term, versions_[position].term);
    }
    return names;
}

obligations::Obligation Versions::obligation(Term formula) const {
    const std::vector<std::size_t> used = used_in(formula);
    const logic::Substitution spelt = spellings(used);
    // The scope's own types would size an array by the wrong version of a variable.
    obligations::Obligation made = scope_.claim(logic::boolean(true));
    made.context.clear(); // and a module's invariant could mix versions, so paths state that too
    made.formula = logic::substitute(formula, spelt);
    for (const std::size_t position : used) {
        if (!versions_[position].in_type.is(logic::Op::True)) {
            made.context.push_back(logic::substitute(versions_[position].in_type, spelt));
        }
    }
    return made;
}

} // namespace uriel::engine::semantics
