#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace uriel::engine::tactics {

/// Programs about which nothing is known but the answers to the questions asked so far: does this
/// law apply, is this a `var` block? Programs with different numbers can be told apart by some
/// laws.
class World {
public:
    using Id = std::size_t;
    static constexpr Id start = 0;

    /// Questions get these answers in turn, and then yes, which is added to them.
    explicit World(std::vector<bool>& answers) : answers_(answers), programs_(1) {
        programs_[start].name = "p";
    }

    std::optional<Id> apply(const std::string& law, Id program);
    /// `form` is a description such as "a `var` block"; no program has two.
    std::optional<std::vector<Id>> parts(Id program, const std::string& form, std::size_t count);
    /// As `|;|` divides a sequence.
    std::optional<std::vector<Id>> statements(Id program, std::size_t count);
    Id with_parts(Id program, std::vector<Id> parts);
    Id sequence(const std::vector<Id>& parts);

    [[nodiscard]] std::string describe(Id program) const;
    [[nodiscard]] const std::vector<std::string>& circumstances() const { return circumstances_; }

private:
    struct Unknown {
        std::string name; // empty for one that was put together from parts
        std::string form; // once it is known
        std::vector<Id> parts;
        std::vector<std::string> is_not;
        std::optional<Id> like; // the named program whose guards or declarations it has
        std::optional<Id> ends; // the named sequence whose last statement it is
    };

    bool ask();
    Id fresh();
    Id built(Id like, std::vector<Id> parts, const std::string& form);
    std::optional<std::pair<Id, Id>> split(Id program);

    std::vector<bool>& answers_;
    std::size_t asked_ = 0;
    std::size_t named_ = 0;
    std::vector<Unknown> programs_;
    std::map<std::pair<std::string, Id>, std::optional<Id>> applications_;
    std::map<std::pair<Id, std::vector<Id>>, Id> built_;
    std::vector<std::string> circumstances_;
};

} // namespace uriel::engine::tactics
