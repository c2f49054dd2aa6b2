#pragma once

#include "core/base/numbers.h"
#include "perturblab/experiment.h"

namespace perturblab {

/// One table of a TOML file, read key by key. Keys match in any letter case. Every failure is an
/// InputError with the file, the line and the key. Only toml_table.cpp includes toml++.
class TomlTable {
public:
    static TomlTable parse(std::string_view text, const std::string& name);

    /// Like every reading function, this also marks the key as known to refuseUnknownKeys().
    bool has(const std::string& key);

    /// In the order of the file.
    std::vector<std::string> keys() const;

    /// Whether the value is an array: true for [3], and false for 3.
    bool holdsList(const std::string& key) const;
    /// Whether the key is a table, [key], or an array of tables, [[key]].
    bool holdsSections(const std::string& key) const;

    /// Each of these leaves `value` alone if the key is absent.
    void read(const std::string& key, bool& value);
    void read(const std::string& key, double& value);
    void read(const std::string& key, std::optional<double>& value);
    void read(const std::string& key, std::int64_t& value);
    void read(const std::string& key, std::string& value);
    void read(const std::string& key, std::vector<std::string>& value);
    void read(const std::string& key, Vector& value);
    void read(const std::string& key, Table& value);

    /// Reads the name of a catalogue entry, and normalises it with normalisedName().
    void readName(const std::string& key, std::string& value);
    /// Reads a value, or each one of a list, as text: a name, true or false, or a number.
    std::vector<std::string> readAsTexts(const std::string& key);

    /// The table [key], if there is one.
    std::optional<TomlTable> section(const std::string& key);
    /// The tables [[key]], in the order of the file.
    std::vector<TomlTable> sections(const std::string& key);

    /// Refuses any key that was never asked for, and suggests the nearest that was.
    void refuseUnknownKeys() const;

    /// Reads the key `format`, and refuses a value below 1 or above `newest`.
    void checkFormat(std::int64_t newest);

    /// Throws InputError for a key or a path, such as "method[1].gains.a". The message gives the
    /// line of the deepest part of the path that the file has.
    [[noreturn]] void refuse(const std::string& path, const std::string& reason) const;

private:
    struct Data;
    explicit TomlTable(std::shared_ptr<Data> data) : data_(std::move(data)) {}

    std::shared_ptr<Data> data_;
};

/// The standard spelling of a key: British, in lower case, with _ between words.
std::string normalisedKey(std::string_view key);
/// The standard spelling of a catalogue entry's name: lower case, with - between words.
std::string normalisedName(std::string_view name);

/// Quotes and escapes the text as a TOML string.
std::string tomlString(const std::string& text);

} // namespace perturblab
