#include "engine/syntax/names.hpp"

#include "engine/program/abbreviations.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <deque>
#include <unordered_map>

#include <fmt/format.h>

namespace uriel::engine::syntax {

/// Only ever appended to, by its one owner; each copy sees the entries that stood when it was made.
struct Names::Layer {
    Names below;
    std::deque<Symbol> symbols;
    std::unordered_map<std::string, std::vector<std::size_t>> positions;
    std::vector<std::pair<std::size_t, std::string>> lets; // their positions and names
};

namespace {

/// Names from other languages, which no likeness of spelling would lead to.
struct Synonym {
    std::string_view what;
    std::string_view written;
    std::string_view meant;
};
constexpr auto synonyms =
    std::to_array<Synonym>({{"type", "Int", "Z"},
                            {"type", "integer", "Z"},
                            {"type", "Integer", "Z"},
                            {"type", "Nat", "N"},
                            {"type", "Real", "R"},
                            {"type", "float", "R"},
                            {"type", "boolean", "Bool"},
                            {"function", "len", "length"},
                            {"function", "size", "length"},
                            {"law", "leading assignment", "tactic leadingAssign"},
                            {"law", "leadingAssignment", "tactic leadingAssign"}});

std::string key(Space space, const std::string& name) {
    return static_cast<char>(space) + name;
}

std::string where(Place declared, Place now) {
    if (declared.file == nullptr || declared.file == now.file) {
        return fmt::format("at line {}", declared.line);
    }
    return fmt::format("at {}:{}", *declared.file, declared.line);
}

/// Edits from one to the other, where a swap of neighbours is one and a change of case half.
std::size_t half_edits(std::string_view a, std::string_view b) {
    std::vector<std::size_t> older;
    std::vector<std::size_t> old;
    std::vector<std::size_t> row(b.size() + 1);
    for (std::size_t j = 0; j <= b.size(); ++j) {
        row[j] = 2 * j;
    }
    const auto folded = [](char c) { return std::tolower(static_cast<unsigned char>(c)); };
    for (std::size_t i = 1; i <= a.size(); ++i) {
        older = std::move(old);
        old = row;
        row[0] = 2 * i;
        for (std::size_t j = 1; j <= b.size(); ++j) {
            const std::size_t change =
                a[i - 1] == b[j - 1] ? 0 : (folded(a[i - 1]) == folded(b[j - 1]) ? 1 : 2);
            row[j] = std::min({old[j] + 2, row[j - 1] + 2, old[j - 1] + change});
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                row[j] = std::min(row[j], older[j - 2] + 2);
            }
        }
    }
    return row.back();
}

} // namespace

Names& Names::operator=(const Names& other) {
    if (this != &other) {
        visible_ = other.visible_;
        layer_ = other.layer_;
        owns_layer_ = false;
    }
    return *this;
}

void Names::declare(Space space, const std::string& name, const Symbol& symbol) {
    if (const Symbol* earlier = find(space, name)) {
        throw Error(symbol.place, fmt::format("`{}` is already declared, {}", name,
                                              where(earlier->place, symbol.place)));
    }
    if (space == Space::Value) {
        const std::string stem = name.ends_with('0') ? name.substr(0, name.size() - 1) : "";
        const Symbol* current = find(space, stem);
        const bool is_initial = current != nullptr && current->as<logic::Declaration>() != nullptr;
        if (is_initial || (symbol.as<logic::Declaration>() && find(space, name + "0"))) {
            throw Error(symbol.place,
                        fmt::format("`{0}` and `{0}0` cannot both be declared, since `{0}0` is "
                                    "the initial value of `{0}`",
                                    is_initial ? stem : name));
        }
    }
    hide(space, name, symbol);
}

void Names::hide(Space space, const std::string& name, const Symbol& symbol) {
    if (!owns_layer_) {
        auto layer = std::make_shared<Layer>();
        layer->below = *this;
        layer_ = std::move(layer);
        owns_layer_ = true;
    }
    layer_->positions[key(space, name)].push_back(layer_->symbols.size());
    if (symbol.as<Abbreviation>() != nullptr) {
        layer_->lets.emplace_back(layer_->symbols.size(), name);
    }
    layer_->symbols.push_back(symbol);
    visible_ = layer_->symbols.size();
}

const Symbol* Names::find(Space space, const std::string& name) const {
    const std::string wanted = key(space, name);
    for (const Names* level = this; level->layer_; level = &level->layer_->below) {
        const auto found = level->layer_->positions.find(wanted);
        if (found == level->layer_->positions.end()) {
            continue;
        }
        const auto unseen = std::ranges::lower_bound(found->second, level->visible_);
        if (unseen != found->second.begin()) {
            return &level->layer_->symbols[*std::prev(unseen)];
        }
    }
    return nullptr;
}

std::vector<std::string> Names::all(Space space) const {
    std::vector<std::string> found;
    for (const Names* level = this; level->layer_; level = &level->layer_->below) {
        for (const auto& [spelling, positions] : level->layer_->positions) {
            if (spelling[0] == static_cast<char>(space) && positions[0] < level->visible_) {
                found.push_back(spelling.substr(1));
            }
        }
    }
    std::ranges::sort(found);
    found.erase(std::unique(found.begin(), found.end()), found.end());
    return found;
}

std::shared_ptr<const Abbreviations> Names::abbreviations() const {
    constexpr std::size_t most = 64;
    constexpr std::uint32_t largest = 20'000;
    Abbreviations found;
    for (const Names* level = this; level->layer_; level = &level->layer_->below) {
        const auto& lets = level->layer_->lets;
        auto let = std::ranges::lower_bound(lets, level->visible_, {},
                                            &std::pair<std::size_t, std::string>::first);
        for (std::size_t seen = 0; let != lets.begin() && seen < most; ++seen) {
            const auto& [position, name] = *--let;
            if (const Symbol& symbol = level->layer_->symbols[position];
                find(Space::Value, name) == &symbol) {
                const Abbreviation& meant = *symbol.as<Abbreviation>();
                if (meant.term.size() <= largest) {
                    found.entries.push_back({name, meant.parameters, meant.term});
                }
            }
        }
    }
    return found.entries.empty() ? nullptr
                                 : std::make_shared<const Abbreviations>(std::move(found));
}

std::string TacticDefinition::signature() const {
    std::string shown;
    for (const Node& parameter : parameters) {
        const bool grouped = parameter.is(Kind::Assignment);
        shown += fmt::format("{}{}{}{}", shown.empty() ? "" : ", ", grouped ? "(" : "",
                             to_string(parameter), grouped ? ")" : "");
    }
    return fmt::format("{}({})", name, shown);
}

std::string unknown(std::string_view what, const std::string& name,
                    const std::vector<std::string>& candidates) {
    constexpr std::size_t longest_compared = 200;
    std::string message = fmt::format("unknown {} `{}`", what, name);
    for (const Synonym& synonym : synonyms) {
        if (synonym.what == what && synonym.written == name) {
            return fmt::format("{}; did you mean `{}`?", message, synonym.meant);
        }
    }
    const std::string* best = nullptr;
    std::size_t least = 2 * std::max<std::size_t>(1, (name.size() + 1) / 2) + 1;
    for (const std::string& candidate : candidates) {
        if (candidate == name || std::max(name.size(), candidate.size()) > longest_compared) {
            continue;
        }
        const std::size_t edits = half_edits(name, candidate);
        if (edits < least) {
            least = edits;
            best = &candidate;
        }
    }
    return best == nullptr ? message : fmt::format("{}; did you mean `{}`?", message, *best);
}

} // namespace uriel::engine::syntax
