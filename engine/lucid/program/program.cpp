#include "engine/lucid/program/program.hpp"

#include "logic/terms/build.hpp"
#include "logic/terms/function.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>

namespace uriel::engine::lucid {

std::optional<Id> Program::find(const std::string& variable) const {
    for (const std::vector<Id>* ids : {&inputs, &variables}) {
        for (const Id id : *ids) {
            if (streams[id].name == variable) {
                return id;
            }
        }
    }
    return std::nullopt;
}

std::vector<Id> Program::cone(const std::vector<Id>& roots,
                              const std::function<bool(const Stream&)>& enter) const {
    std::vector<bool> seen(streams.size());
    std::vector<Id> found;
    const auto add = [&](const std::vector<Id>& ids) {
        for (const Id id : ids) {
            if (!seen[id]) {
                seen[id] = true;
                found.push_back(id);
            }
        }
    };
    add(roots);
    for (std::size_t next = 0; next < found.size(); ++next) {
        const Stream& stream = streams[found[next]];
        if (!enter || enter(stream)) {
            add(stream.operands);
        }
    }
    return found;
}

logic::Terms Program::terms_of(const std::vector<Id>& ids) const {
    logic::Terms terms;
    for (const Id id : ids) {
        if (streams[id].form == Form::Value || streams[id].form == Form::Strict) {
            terms.push_back(streams[id].term);
            terms.push_back(streams[id].guard);
        }
    }
    return terms;
}

std::size_t Program::count(const std::vector<Id>& ids, Form form) const {
    return static_cast<std::size_t>(
        std::ranges::count_if(ids, [&](Id id) { return streams[id].form == form; }));
}

std::vector<logic::Declaration> Program::constants_of(const std::vector<Id>& ids) const {
    logic::Terms used = constants_in(terms_of(ids));
    std::vector<logic::Declaration> found;
    // An array's length mentions only the constants before it.
    for (auto at = surroundings.constants.rbegin(); at != surroundings.constants.rend(); ++at) {
        if (std::ranges::count(used, at->name) > 0) {
            found.insert(found.begin(), *at);
            const logic::Terms lengths = constants_in({at->domain.contains(at->name)});
            used.insert(used.end(), lengths.begin(), lengths.end());
        }
    }
    return found;
}

std::vector<Id> Program::assumptions_above(std::size_t assertion) const {
    std::vector<Id> found;
    for (std::size_t above = 0; above < assertion; ++above) {
        if (assertions[above].kind == AssertionKind::Assume) {
            found.push_back(assertions[above].statement);
        }
    }
    return found;
}

logic::Terms constants_in(logic::Terms terms) {
    for (const logic::Function* function : logic::functions_reached(terms)) {
        terms.push_back(function->body);
        terms.push_back(function->accepts(function->parameter_names()));
    }
    logic::Terms names = logic::free_names(terms);
    std::erase_if(names, [](logic::Term name) { return !name.is(logic::Op::Constant); });
    return names;
}

logic::Term placeholder(std::size_t position, logic::Type type) {
    return logic::variable("%" + std::to_string(position), type);
}

} // namespace uriel::engine::lucid
