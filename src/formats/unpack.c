#include "src/formats/unpack.h"

#include "src/files/read.h"

#include <dlfcn.h>
#include <string.h>

#define ZLIB_CONST
#include <zlib.h>

uint64_t little_endian(const char *bytes, size_t size) {
    uint64_t value = 0;
    while (size > 0)
        value = value << 8 | (unsigned char)bytes[--size];
    return value;
}

bool library_load(const char *const *files, const char *names, void (**functions)(void),
                  const char *package, Problem *problem) {
    void *library = NULL;
    for (; *files != NULL && library == NULL; files++)
        library = dlopen(*files, RTLD_LAZY);
    Label words = label("%s", names);
    for (char *rest = words.text; library != NULL && *rest != '\0'; functions++) {
        void *symbol = dlsym(library, take_word(&rest));
        memcpy(functions, &symbol, sizeof symbol);
        library = symbol != NULL ? library : NULL;
    }
    if (library == NULL)
        system_failure(problem, "reading it needs %s", package);
    return library != NULL;
}

bool unpack(const char *bytes, size_t length, bool is_raw, size_t most, bool wants_part,
            Text *output, Problem *problem) {
    static const char *const FILES[] = {"libz.so.1", "libz.1.dylib", NULL};
    union {
        void (*all[3])(void);
        struct {
            int (*start)(z_stream *, int, const char *, int);
            int (*run)(z_stream *, int);
            int (*end)(z_stream *);
        };
    } zlib = {{NULL}};
    z_stream stream = {.next_in = (const unsigned char *)bytes, .avail_in = (unsigned)length};
    if (!library_load(FILES, "inflateInit2_ inflate inflateEnd", zlib.all,
                      "zlib; install the package zlib1g", problem) ||
        zlib.start == NULL)
        return false;
    int code =
        zlib.start(&stream, is_raw ? -MAX_WBITS : MAX_WBITS, ZLIB_VERSION, (int)sizeof stream);
    while (code == Z_OK && stream.total_out <= most) {
        unsigned char chunk[1 << 14];
        stream.next_out = chunk;
        stream.avail_out = sizeof chunk;
        code = zlib.run(&stream, Z_NO_FLUSH);
        text_add_span(output, (const char *)chunk, sizeof chunk - stream.avail_out);
    }
    zlib.end(&stream);
    if (stream.total_out > most && !wants_part)
        return reject(problem, "unpacked, it is larger than it says, or than the limit of %d MB",
                      DATA_SIZE_LIMIT >> 20);
    return code == Z_STREAM_END || code == Z_OK ||
           reject(problem, "its compressed data are damaged or cut short");
}

uint32_t zip_checksum(const char *bytes, size_t length) {
    uint32_t table[256];
    for (uint32_t i = 0; i < 256; i++) {
        table[i] = i;
        for (int bit = 0; bit < 8; bit++)
            table[i] = table[i] >> 1 ^ (table[i] & 1U ? 0xedb88320U : 0U);
    }
    uint32_t sum = UINT32_MAX;
    for (size_t i = 0; i < length; i++)
        sum = sum >> 8 ^ table[(sum ^ (unsigned char)bytes[i]) & 0xffU];
    return ~sum;
}
