#pragma once

#include "logic/terms/function.hpp"

#include <unordered_map>

namespace uriel::obligations {

/// Numbers names, symbols, types and functions as it meets them. Terms that differ only in what
/// their author called things come out equal.
class Renamer {
public:
    logic::Term rename(logic::Term term);

    /// A hash that ignores what things are called, to give an order to formulas that have none.
    std::size_t shape(logic::Term term);

    /// Each pair is the author's, and then the canonical one. Functions come after those they call.
    [[nodiscard]] const std::vector<std::pair<logic::Term, logic::Term>>& names() const {
        return names_;
    }
    [[nodiscard]] const std::vector<std::pair<const logic::Function*, const logic::Function*>>&
    functions() const {
        return functions_;
    }

    [[nodiscard]] const std::unordered_map<logic::Type, logic::Type>& types() const {
        return types_;
    }

private:
    logic::Type rename(logic::Type type);
    logic::Domain rename(const logic::Domain& domain);
    logic::Term rename_anew(logic::Term term);
    const logic::Function& rename(const logic::Function& function);

    std::unordered_map<logic::Term, logic::Term> terms_;
    std::unordered_map<logic::Type, logic::Type> types_;
    std::unordered_map<std::string, std::string> symbols_;
    std::vector<std::pair<logic::Term, logic::Term>> names_;
    std::vector<std::pair<const logic::Function*, const logic::Function*>> functions_;
    std::unordered_map<logic::Term, std::size_t> places_; // in `names_`
    std::unordered_map<const logic::Function*, const logic::Function*> renamed_;
    /// The function whose body is being renamed.
    const logic::Function* inside_ = nullptr;
};

/// The terms as text that tells apart any that differ, each shared subterm once.
std::string serialise(std::span<const logic::Term> terms);

} // namespace uriel::obligations
