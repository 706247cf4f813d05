#include "report/text/line_breaking.hpp"

#include "frontend/source/encoding.hpp"

#include <algorithm>
#include <array>
#include <ranges>
#include <vector>

namespace uriel::report {
namespace {

struct BreakingSign {
    std::string_view text;
    std::size_t tightness;
};

/// A new line may start with one of these. It may also start after a comma, which is loosest.
constexpr auto breaking_signs = std::to_array<BreakingSign>(
    {{"using", 0}, {"invariant", 0}, {"variant", 0}, {"@", 1},  {"•", 1},   {"|", 1},   {"then", 1},
     {"else", 1},  {"<=>", 1},       {"⇔", 1},       {"=>", 2}, {"⇒", 2},   {"or", 3},  {"∨", 3},
     {"&", 4},     {"∧", 4},         {":=", 1},      {"≔", 1},  {"=", 14},  {"<=", 14}, {"≤", 14},
     {"<", 14},    {">=", 14},       {"≥", 14},      {">", 14}, {"/=", 14}, {"≠", 14},  {"+", 15},
     {"-", 15},    {"−", 15},        {"++", 15},     {"*", 16}, {"×", 16}});

/// A space at which the line may be broken.
struct Opportunity {
    std::size_t offset;
    std::size_t column;
    std::size_t depth; ///< of brackets
    std::size_t cost;
};

/// The last is the end of the line.
std::vector<Opportunity> opportunities_in(std::string_view line, std::size_t margin) {
    constexpr std::size_t cost_of_a_bracket = 5;
    constexpr std::size_t tightness_of_arguments = 12;
    std::vector<Opportunity> found;
    std::size_t column = 0;
    std::vector<bool> in_call; // for each open bracket, whether it follows a name
    bool is_quoted = false;
    for (std::size_t at = 0; at < line.size(); ++at) {
        const char letter = line[at];
        if (is_quoted) {
            is_quoted = letter != '"';
            at += letter == '\\' ? 1 : 0;
        } else if (letter == '"') {
            is_quoted = true;
        } else if (std::string_view("([{").contains(letter)) {
            in_call.push_back(at > 0 && !std::string_view(" ([{").contains(line[at - 1]));
        } else if (std::string_view(")]}").contains(letter)) {
            in_call.resize(in_call.size() - (in_call.empty() ? 0 : 1));
        } else if (letter == ' ' && at > margin) {
            const std::string_view word = line.substr(at + 1, line.find(' ', at + 1) - at - 1);
            const auto* sign = std::ranges::find(breaking_signs, word, &BreakingSign::text);
            if (sign != breaking_signs.end() || line[at - 1] == ',') {
                const std::size_t tightness =
                    line[at - 1] != ','
                        ? sign->tightness
                        : (!in_call.empty() && in_call.back() ? tightness_of_arguments : 0);
                const std::size_t depth = in_call.size();
                found.push_back({at, column, depth, depth * cost_of_a_bracket + tightness});
            }
        }
        column += frontend::is_continuation(letter) ? 0 : 1;
    }
    found.push_back({line.size(), column, 0, 0});
    return found;
}

void add_broken(std::string_view line, std::size_t width, std::string& out) {
    constexpr std::size_t shortest_part = 16;
    constexpr std::size_t deepest = 6;
    constexpr std::size_t cost_of_implication = 2;
    const std::size_t margin = std::min(line.find_first_not_of(' '), line.size());
    const std::vector<Opportunity> all = opportunities_in(line, margin);
    std::size_t offset = 0;
    std::size_t column = 0;
    std::size_t indent = 0;
    std::size_t last_cost = 0;
    for (auto next = all.begin();;) {
        // The cheapest that fits, and of those the last; or else the first.
        auto best = next;
        for (auto at = next; at != all.end() && indent + at->column - column <= width; ++at) {
            // After a break at `&`, an `=>` begins a line, or it would seem to bind tighter.
            if (at->cost < last_cost && at->depth == 0 && at->cost > 0 &&
                at->cost <= cost_of_implication) {
                best = at;
                break;
            }
            if (at->cost <= best->cost || best->column < std::max(column, margin) + shortest_part) {
                best = at;
            }
        }
        out += line.substr(offset, best->offset - offset);
        next = best + 1;
        if (next == all.end()) {
            return;
        }
        indent = margin + 2 + 2 * std::min(best->depth, deepest);
        out += '\n' + std::string(indent, ' ');
        last_cost = best->cost;
        offset = best->offset + 1;
        column = best->column + 1;
    }
}

} // namespace

std::string broken(std::string_view text, std::size_t width) {
    std::string out;
    for (const auto line : std::views::split(text, '\n')) {
        out += line.begin() == text.begin() ? "" : "\n";
        add_broken(std::string_view(line), width, out);
    }
    return out;
}

} // namespace uriel::report
