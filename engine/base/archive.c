#include "base/archive.h"

#include "base/os/system.h"
#include "base/progress.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <zlib.h>

// What the CRC of any bytes comes to when their own CRC follows them.
static const uint32_t CRC_RESIDUE = 0x2144df1c;

enum { LARGE_FILE_BYTES = 1 << 28 };

static Path unfinished_name(const char *path) {
    return path_format("%s.tmp", path);
}

static void transfer(Archive *archive, void *bytes, size_t size) {
    if (archive->failed || size == 0)
        return;
    if (archive->writing) {
        archive->crc = (uint32_t)crc32_z(archive->crc, bytes, size);
        archive->failed = fwrite(bytes, 1, size, archive->file) != size;
    } else {
        archive->failed = size > archive->left || fread(bytes, 1, size, archive->file) != size;
        archive->left -= size;
    }
    archive->cause = errno;
}

bool archive_create(Archive *archive, const char *path, const ArchiveKind *kind, Error *error) {
    *archive = (Archive){.path = path_format("%s", path), .writing = true};
    archive->file = file_create_like(unfinished_name(path).text, path);
    if (!archive->file)
        return fail(error, "cannot write %s: %s", path, strerror(errno));
    ArchiveKind head = *kind;
    transfer(archive, head.magic, sizeof head.magic);
    transfer(archive, &head.version, sizeof head.version);
    return true;
}

static bool has_magic(FILE *file, const ArchiveKind *kind) {
    char magic[sizeof kind->magic];
    return fread(magic, sizeof magic, 1, file) == 1 && !memcmp(magic, kind->magic, sizeof magic);
}

// A checkpoint can take gigabytes, and so a minute on a slow disk.
static uLong crc_of_rest(Archive *archive, uLong crc) {
    struct stat status;
    bool large = fstat(fileno(archive->file), &status) == 0 && status.st_size > LARGE_FILE_BYTES;
    Progress line = progress_start(0);
    Bytef chunk[1 << 16];
    while (!feof(archive->file) && !ferror(archive->file)) {
        size_t size = fread(chunk, 1, sizeof chunk, archive->file);
        crc = crc32_z(crc, chunk, size);
        archive->left += size;
        if (large && progress_due(&line))
            progress_show(&line, (double)archive->left / (double)status.st_size, "checking %s",
                          archive->path.text);
    }
    progress_break(&line);
    return crc;
}

// Leaves the file at its first block.
static bool verify(Archive *archive, const ArchiveKind *kind, Error *error) {
    const char *path = archive->path.text;
    uint32_t version = 0;
    if (!has_magic(archive->file, kind) || fread(&version, sizeof version, 1, archive->file) != 1)
        return fail(error, "%s is not a %s", path, kind->name);
    if (version != kind->version)
        return fail(error, "%s has format version %u, and this Goyo reads only version %u", path,
                    version, kind->version);
    uLong crc = crc32_z(0, (const Bytef *)kind->magic, sizeof kind->magic);
    crc = crc32_z(crc, (const Bytef *)&version, sizeof version);
    return (crc_of_rest(archive, crc) == CRC_RESIDUE &&
            fseek(archive->file, sizeof kind->magic + sizeof version, SEEK_SET) == 0) ||
           fail(error, "%s is damaged or cut short", path);
}

bool archive_open(Archive *archive, const char *path, const ArchiveKind *kind, Error *error) {
    *archive = (Archive){.file = file_open(path, "rb"), .path = path_format("%s", path)};
    if (!archive->file)
        return fail(error, "cannot read %s: %s", path, strerror(errno));
    if (verify(archive, kind, error))
        return true;
    fclose(archive->file);
    return false;
}

bool archive_is_of_kind(const char *path, const ArchiveKind *kind) {
    FILE *file = file_open(path, "rb");
    if (!file)
        return false;
    bool matches = has_magic(file, kind);
    fclose(file);
    return matches;
}

void archive_block(Archive *archive, void *bytes, size_t size) {
    uint64_t stored = size;
    transfer(archive, &stored, sizeof stored);
    archive->failed |= stored != size;
    transfer(archive, bytes, size);
}

void archive_buffer(Archive *archive, Buffer *buffer) {
    uint64_t size = buffer->size;
    transfer(archive, &size, sizeof size);
    if (!archive->writing) {
        archive->failed |= size > archive->left;
        buffer_clear(buffer);
        buffer_extend(buffer, archive->failed ? 0 : size);
    }
    transfer(archive, buffer->data, size);
}

static bool finish_writing(Archive *archive, Error *error) {
    uint32_t crc = archive->crc;
    transfer(archive, &crc, sizeof crc);
    bool ok = !archive->failed && system_sync(archive->file);
    int cause = archive->failed ? archive->cause : errno;
    if (fclose(archive->file) != 0 || !ok)
        return fail(error, "cannot write %s: %s", archive->path.text, strerror(ok ? errno : cause));
    return file_rename(unfinished_name(archive->path.text).text, archive->path.text, error);
}

bool archive_close(Archive *archive, Error *error) {
    if (archive->writing) {
        bool ok = finish_writing(archive, error);
        file_remove(unfinished_name(archive->path.text).text);
        return ok;
    }
    fclose(archive->file);
    return !archive->failed ||
           fail(error, "%s does not hold what this Goyo expects", archive->path.text);
}

void archive_remove(const char *path) {
    file_remove(path);
    file_remove(unfinished_name(path).text);
}
