/* The key of RFC 7517 appendix A.2, and the same in the forms that other programs give it. */
#ifndef TEST_CODECS_RFC7517_H
#define TEST_CODECS_RFC7517_H

#include "codecs/text/source.h"
#include "test/codecs/support.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

#define JWK_X "MKBCTNIcKUSDii11ySs3526iDZ8AiTo7Tu6KPAqv7D4"
#define JWK_Y "4Etl6SRW2YiLUrN5vfvVHuhp7x8PxltmWWlbbM4IFyM"
#define JWK_D "870MB6gfuTJ4HtUnUvYMyJpr5eUZNP4Bk43bVdj3eAE"
#define JWK_MEMBERS "\"kty\":\"EC\",\"crv\":\"P-256\",\"x\":\"" JWK_X "\",\"y\":\"" JWK_Y "\""
#define JWK "{" JWK_MEMBERS "}"

#define HEX_X "30a0424cd21c2944838a2d75c92b37e76ea20d9f00893a3b4eee8a3c0aafec3e"
#define HEX_Y "e04b65e92456d9888b52b379bdfbd51ee869ef1f0fc65b6659695b6cce081723"
#define HEX_D "f3bd0c07a81fb932781ed52752f60cc89a6be5e51934fe01938ddb55d8f77801"
#define BASE64_XY                                                                                  \
    "MKBCTNIcKUSDii11ySs3526iDZ8AiTo7Tu6KPAqv7D7gS2XpJFbZiItSs3m9+9Ue6GnvHw/GW2ZZaVtszggXIw=="
#define SPKI_1 "MFkwEwYHKoZIzj0CAQYIKoZIzj0DAQcDQgAEMKBCTNIcKUSDii11ySs3526iDZ8A"
#define SPKI_2 "iTo7Tu6KPAqv7D7gS2XpJFbZiItSs3m9+9Ue6GnvHw/GW2ZZaVtszggXIw=="
#define PEM_WITH(end)                                                                              \
    "-----BEGIN PUBLIC KEY-----" end SPKI_1 end SPKI_2 end "-----END PUBLIC KEY-----" end
#define PEM PEM_WITH("\n")
#define XML_WITH(end)                                                                              \
    "<ECKeyValue xmlns='http://www.w3.org/2009/xmldsig11#'" end                                    \
    "><NamedCurve URI='urn:oid:1.2.840.10045.3.1.7'/>" end                                         \
    "<PublicKey>BDCgQkzSHClEg4otdckrN+duog2fAIk6O07uijwKr+w+"                                      \
    "4Etl6SRW2YiLUrN5vfvVHuhp7x8PxltmWWlbbM4IFyM=</PublicKey></ECKeyValue>"
#define XML XML_WITH("")
#define BIND_WITH(end)                                                                             \
    "Private-key-format: v1.3" end "Algorithm: 13" end                                             \
    "PrivateKey: 870MB6gfuTJ4HtUnUvYMyJpr5eUZNP4Bk43bVdj3eAE=" end

static inline void expect_the_key(bool read, const char *what)
{
    cr_expect(read, "%s: %s", what, fault.text);
    if (read)
        cr_expect_str_eq(written(&format_pem), PEM, "%s", what);
}

/* The format and line of each key in a text, as in "jwk:1 pem:4 ", or else the fault. */
static inline const char *keys_in(const char *text)
{
    struct memory_input memory = {(const uint8_t *)text, strlen(text)};
    struct key_reader *reader =
        key_reader_open(source_read_memory, &memory, NULL, &options, &fault);
    struct key_origin origin;
    enum scan_result result;
    buffer_free(&out);
    while ((result = key_reader_next(reader, &origin, &fault)) == SCAN_KEY)
        buffer_printf(&out, "%s:%zu ", origin.format->name, origin.line);
    key_reader_close(reader);
    return result == SCAN_END ? (const char *)out.data : fault.text;
}

struct refusal {
    const char *text, *rule, *words;
};

static inline void expect_refusals(const struct refusal *cases, size_t count,
                                   const struct format *format)
{
    for (size_t i = 0; i < count; i++)
        expect_fault(read_octets(cases[i].text, strlen(cases[i].text), format), cases[i].rule,
                     cases[i].words, cases[i].text);
}

#endif
