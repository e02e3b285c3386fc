#pragma once

#include "core/io/streams/sink.h"

#include <ctime>

/// libzip, on byte sources and sinks.
namespace tessera::zip {

struct File {
    std::string name;
    ByteSourcePtr bytes;
};

/// The date that makes equal input give equal bytes.
std::time_t fixedDate();

struct Packing {
    bool isDeflated = false;
    std::time_t date = fixedDate();
};

/// Writes a new ZIP of the files, in their order.
void writeFiles(const std::vector<File>& files, const Packing& packing, Sink& sink,
                const Progress& progress = Progress::none());

bool canUnpack(std::uint16_t method);
/// In UTF-8, whatever it is stored in.
std::string nameOfFirstMember(const ByteSource& zip);
/// Hands over the first member piece by piece, until `take` returns false. Its checksum is tested at its end.
void unpackFirstMember(const ByteSource& zip, std::size_t pieceBytes, const std::function<bool(ByteView)>& take);

} // namespace tessera::zip
