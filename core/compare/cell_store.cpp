#include "core/compare/cell_store.h"

#include "core/experiment/experiment_file.h"
#include "core/io/file_set.h"
#include "core/program/command_files.h"

#include <cstring>
#include <set>

namespace perturblab {
namespace {

// The file is a row of records: a RecordHeader, and then a cell's numbers as they are in memory.
// Only the release that wrote a cell may use it, so the layout is no promise.
struct RecordHeader {
    CellStore::Key key = 0;
    std::uint64_t size = 0;
    std::uint64_t checksum = 0;
};

/// Another release gets another checksum, and so never reads the record.
std::uint64_t checksumOfRecord(const std::string& bytes)
{
    return std::hash<std::string>()(programAndVersion() + bytes);
}

/// Calls `number` for each number of the cell, and `length` for each list before its items.
template <typename AnyCell, typename Number, typename Length>
void visitCell(AnyCell& cell, const Number& number, const Length& length)
{
    const auto numbers = [&](auto&... values) { (number(values), ...); };
    numbers(cell.gains, cell.least, cell.score, cell.doubtsOptimum, cell.sentBest, cell.cutsTable,
            cell.spreads);
    length(cell.runs);
    for (auto& run : cell.runs)
        numbers(run.measurements, run.ending, run.lossAtStart, run.finalLoss, run.nmse,
                run.solvedAt);
    length(cell.curves);
    for (auto& curve : cell.curves) {
        length(curve);
        std::ranges::for_each(curve, number);
    }
}

void writeRecord(std::ostream& out, CellStore::Key key, const Cell& cell)
{
    std::string bytes;
    const auto append = [&](const auto& value) {
        bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
    };
    visitCell(cell, append, [&](const auto& list) { append(std::uint64_t{list.size()}); });
    const RecordHeader header{key, bytes.size(), checksumOfRecord(bytes)};
    out.write(reinterpret_cast<const char*>(&header), sizeof header) << bytes;
}

CellPointer cellFrom(std::string_view bytes)
{
    auto cell = std::make_shared<Cell>();
    const auto take = [&](auto& value) {
        if (bytes.size() < sizeof value)
            throw std::runtime_error("The file of finished cases is damaged. Leave out --resume.");
        std::memcpy(&value, bytes.data(), sizeof value);
        bytes.remove_prefix(sizeof value);
    };
    visitCell(*cell, take, [&](auto& list) {
        std::uint64_t size = 0;
        take(size);
        list.resize(std::min<std::uint64_t>(size, bytes.size()));
    });
    return cell;
}

} // namespace

CellStore::CellStore(const std::filesystem::path& folder, std::filesystem::path scriptFolder,
                     bool resumes)
    : file_(folder / ".perturblab-cases"), scriptFolder_(std::move(scriptFolder))
{
    std::ifstream in(file_, std::ios::binary);
    if (!in)
        return;
    const std::uintmax_t size = file_size(file_);
    std::uintmax_t whole = 0;
    for (RecordHeader header;
         in.read(reinterpret_cast<char*>(&header), sizeof header) && header.size < size;) {
        std::string bytes(header.size, 0);
        if (!in.read(bytes.data(), std::ssize(bytes)) || checksumOfRecord(bytes) != header.checksum)
            break;
        whole += sizeof header + header.size;
        if (resumes)
            cells_[header.key] = cellFrom(bytes);
    }
    if (whole < size) // A kill can leave half a record, which would hide all that came after it.
        resize_file(file_, whole);
}

CellStore::Key CellStore::keyOf(const Experiment& alone, const std::string& extras)
{
    const std::string text = experimentText(alone) + extras;
    const std::vector<std::string>& command = alone.methods[0].command;
    const std::scoped_lock lock(mutex_);
    const auto [known, isNew] = fingerprints_.try_emplace(command);
    if (isNew && !command.empty() && !file_.empty())
        for (const auto& [name, fingerprint] : fingerprintsOf(command, scriptFolder_))
            known->second += name + fingerprint;
    return std::hash<std::string>()(text + known->second);
}

CellPointer CellStore::find(Key key)
{
    const std::scoped_lock lock(mutex_);
    const auto found = cells_.find(key);
    if (found == cells_.end())
        return nullptr;
    ++reused_;
    return found->second;
}

void CellStore::add(Key key, const CellPointer& cell)
{
    const std::scoped_lock lock(mutex_);
    cells_[key] = cell;
    if (file_.empty() || !cell->fault.empty()) // What has failed is tried again.
        return;
    if (!appended_.is_open())
        appended_.open(file_, std::ios::binary | std::ios::app);
    writeRecord(appended_, key, *cell);
    if (!appended_.flush())
        failToWrite(file_, lastError());
}

void CellStore::keepOnly(const std::vector<CellPointer>& cells)
{
    const std::set<CellPointer> kept(cells.begin(), cells.end());
    const std::scoped_lock lock(mutex_);
    std::erase_if(cells_, [&](const auto& item) { return !kept.contains(item.second); });
    if (!appended_.is_open())
        return;
    appended_.close();
    FileSet files;
    const auto write = [this](std::ostream& out) {
        for (const auto& [key, cell] : cells_)
            if (cell->fault.empty())
                writeRecord(out, key, *cell);
    };
    files.add(file_, write, FileRole::Internal);
    files.commit();
}

} // namespace perturblab
