#include "frontend/rodin/predicate_sets.hpp"

#include "frontend/source/encoding.hpp"
#include "logic/sets/operators.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>
#include <functional>
#include <ranges>
#include <set>
#include <utility>

#include <fmt/format.h>

namespace uriel::frontend::rodin {
namespace {

using logic::Term;
using pog::Fault;
using pog::required_attribute;

constexpr const char* parent_attribute = "org.eventb.core.parentSet";
constexpr const char* type_attribute = "org.eventb.core.type";
constexpr const char* predicate_attribute = "org.eventb.core.predicate";

Declarations declarations_of(const PredicateSet& scope) {
    return [&scope](std::string_view name) -> std::optional<Term> {
        for (const PredicateSet* set = &scope; set != nullptr; set = set->parent) {
            if (const auto found = set->identifiers.find(name); found != set->identifiers.end()) {
                if (const auto* fault = std::get_if<BadFormula>(&found->second)) {
                    throw *fault;
                }
                return std::get<Term>(found->second);
            }
        }
        return std::nullopt;
    };
}

bool declares_carrier(const std::string& name, std::string type) {
    std::erase(type, ' ');
    return type == "ℙ(" + name + ")";
}

/// The whole of a type of which nothing is known but that it has a member. B gives two names a
/// meaning that they lack here, and no carrier set has a prime.
Term carrier_set(const std::string& name) {
    const bool is_taken = name == "STRING" || name == "FLOAT";
    return logic::sets::universe(logic::Type::declared(is_taken ? name + "'" : name));
}

} // namespace

std::vector<std::string> names_in(std::string_view handle) {
    std::vector<std::string> names;
    bool is_name = false;
    for (std::size_t at = 0; at < handle.size(); ++at) {
        const bool is_escaped = handle[at] == '\\' && at + 1 < handle.size();
        at += is_escaped ? 1 : 0;
        if (!is_escaped && (handle[at] == '|' || handle[at] == '#')) {
            is_name = handle[at] == '#';
            names.resize(names.size() + (is_name ? 1 : 0));
        } else if (is_name) {
            names.back() += handle[at];
        }
    }
    return names;
}

PredicateSets::PredicateSets(pog::Document& document, const std::string& text,
                             const std::vector<Node>& sets, bool has_theories)
    : document_(&document), text_(&text), has_theories_(has_theories) {
    for (const Node set : sets) {
        document.reporting([&] {
            const auto [place, is_new] = elements_.emplace(required_attribute(set, "name"), set);
            if (!is_new) {
                read_[place->second] = nullptr; // nothing tells which of the two is meant
                throw Fault(
                    set, fmt::format("there is already a predicate set named `{}`", place->first));
            }
        });
    }
}

const PredicateSet* PredicateSets::named(const std::string& name) const {
    const auto element = elements_.find(name);
    const auto set = element == elements_.end() ? read_.end() : read_.find(element->second);
    return set == read_.end() ? nullptr : set->second;
}

Node PredicateSets::parent_of(Node element) const {
    if (element.attribute(parent_attribute).empty()) {
        return {};
    }
    const std::string handle = element.attribute(parent_attribute).value();
    const std::vector<std::string> names = names_in(handle);
    const std::string name = names.empty() ? handle : names.back();
    const auto found = elements_.find(name);
    if (found == elements_.end()) {
        throw Fault(element, fmt::format("its parent set `{}` is not in this file", name));
    }
    return found->second;
}

const PredicateSet* PredicateSets::read(Node element) {
    std::vector<Node> unread;
    std::set<Node> seen;
    Node above = element;
    bool is_sound = true;
    try {
        for (; !above.empty() && !read_.contains(above); above = parent_of(above)) {
            if (!seen.insert(above).second) {
                throw Fault(above,
                            fmt::format("the parent sets are circular: `{}` is its own ancestor",
                                        above.attribute("name").value()));
            }
            unread.push_back(above);
        }
    } catch (const Fault& fault) {
        is_sound = false;
        if (document_->is_whole()) { // or else the parent stood in the part that is lost
            document_->report(fault.offset(), fault.what());
        }
    }
    const PredicateSet* set = is_sound && !above.empty() ? read_.at(above) : nullptr;
    is_sound = is_sound && (above.empty() || set != nullptr);
    for (const Node next : std::views::reverse(unread)) {
        const PredicateSet* parent = std::exchange(set, nullptr);
        if (is_sound) {
            document_->reporting([&] { set = read_below(next, parent); });
        }
        is_sound = set != nullptr;
        read_.emplace(next, set);
    }
    return set;
}

const PredicateSet* PredicateSets::read_below(Node element, const PredicateSet* parent) {
    pog::allow_only(element, {"org.eventb.core.poIdentifier", "org.eventb.core.poPredicate"});
    PredicateSet& set = sets_.emplace_back(PredicateSet{.parent = parent});
    set.theory = parent != nullptr ? parent->theory : "";
    if (!declare(element, set)) {
        return nullptr;
    }
    bool is_sound = true;
    for (const Node each : element.children("org.eventb.core.poPredicate")) {
        std::string theory;
        if (const std::optional<Term> formula = predicate(each, set, theory)) {
            const logic::Terms parts = logic::conjuncts(*formula);
            set.named[each.attribute("name").value()] = parts;
            set.predicates.append_range(parts);
        } else {
            is_sound = is_sound && !theory.empty();
            set.theory = set.theory.empty() ? theory : set.theory;
        }
    }
    const auto inherited = parent != nullptr ? parent->context : nullptr;
    set.context =
        inherited && set.predicates.empty()
            ? inherited
            : std::make_shared<const engine::b::event_b::Context>(inherited, set.predicates);
    return is_sound ? &set : nullptr;
}

// A type may name a carrier set that is declared after it.
bool PredicateSets::declare(Node element, PredicateSet& set) {
    bool is_sound = true;
    for (const bool carriers : {true, false}) {
        for (const Node identifier : element.children("org.eventb.core.poIdentifier")) {
            const std::string name = required_attribute(identifier, "name");
            const std::string type = required_attribute(identifier, type_attribute);
            try {
                if (declares_carrier(name, type) == carriers) {
                    set.identifiers.emplace(
                        name, carriers
                                  ? carrier_set(name)
                                  : logic::variable(name, read_type(type, declarations_of(set))));
                }
            } catch (const BadFormula& fault) {
                if (is_about_theory(fault)) {
                    set.identifiers.emplace(name, fault);
                } else {
                    report(identifier, type_attribute, fault);
                    is_sound = false;
                }
            }
        }
    }
    return is_sound;
}

std::optional<Term> PredicateSets::predicate(Node element, const PredicateSet& scope,
                                             std::string& theory) {
    try {
        return read_predicate(required_attribute(element, predicate_attribute),
                              declarations_of(scope));
    } catch (const BadFormula& fault) {
        if (is_about_theory(fault)) {
            theory = fault.cause == BadFormula::Cause::Theory ? fmt::format("`{}`", fault.what())
                                                              : fault.what();
        } else {
            report(element, predicate_attribute, fault);
        }
        return std::nullopt;
    }
}

bool PredicateSets::is_about_theory(const BadFormula& fault) const {
    return fault.cause == BadFormula::Cause::Theory ||
           (fault.cause == BadFormula::Cause::UnknownSymbol && has_theories_);
}

// The place is found by counting characters, of which an entity in the file is one.
void PredicateSets::report(Node element, const char* attribute, const BadFormula& fault) {
    const std::string& text = *text_;
    const std::string_view before =
        std::string_view(element.attribute(attribute).value()).substr(0, fault.offset);
    std::size_t place =
        text.find_first_of("\"'", text.find(attribute, Fault::offset_of(element))) + 1;
    for (auto left = std::ranges::count_if(before, std::not_fn(is_continuation));
         left > 0 && place < text.size(); --left) {
        place = std::min(text[place] == '&' ? text.find(';', place) : place, text.size() - 1) + 1;
        while (place < text.size() && is_continuation(text[place])) {
            ++place;
        }
    }
    document_->report(place, fault.cause == BadFormula::Cause::UnknownSymbol
                                 ? fmt::format("unknown symbol {}", fault.what())
                                 : fault.what());
}

} // namespace uriel::frontend::rodin
