#pragma once

#include "core/base/numbers.h"
#include "perturblab/experiment.h"

namespace perturblab {

/// One table of a TOML file, read key by key. Keys match in any letter case. Every failure is an
/// InputError with the file, the line and the key. Only toml_table.cpp includes toml++.
class TomlTable {
public:
    static TomlTable parse(std::string_view text, const std::string& name);

    bool has(const std::string& key);
    std::vector<std::string> keys() const;

    /// Tells [3] from 3.
    bool holdsList(const std::string& key) const;
    /// True for [key] and [[key]].
    bool holdsSections(const std::string& key) const;

    /// Each leaves `value` alone if the key is absent.
    void read(const std::string& key, bool& value);
    void read(const std::string& key, double& value);
    void read(const std::string& key, std::optional<double>& value);
    void read(const std::string& key, std::int64_t& value);
    void read(const std::string& key, std::string& value);
    void read(const std::string& key, std::vector<std::string>& value);
    void read(const std::string& key, Vector& value);
    void read(const std::string& key, Table& value);

    /// As read(), and in lower case, for a name from a catalogue.
    void readName(const std::string& key, std::string& value);
    /// A name, true or false, or numbers with a space between them, as text.
    std::string readSetting(const std::string& key);

    std::optional<TomlTable> section(const std::string& key);
    std::vector<TomlTable> sections(const std::string& key);

    /// Refuses any key that was never asked for, and suggests the nearest that was.
    void refuseUnknownKeys() const;

    /// Refuses a `format` newer than this.
    void checkFormat(std::int64_t newest);

    /// `path` may go deeper, as "method[1].gains.a"; the line is that of the deepest part present.
    [[noreturn]] void refuse(const std::string& path, const std::string& reason) const;

private:
    struct Data;
    explicit TomlTable(std::shared_ptr<Data> data) : data_(std::move(data)) {}

    std::shared_ptr<Data> data_;
};

/// In lower case, with _ between the words of a key, and - between those of a name.
std::string plainKey(std::string_view key);
std::string plainName(std::string_view name);

/// The text as a TOML string.
std::string tomlString(const std::string& text);

} // namespace perturblab
