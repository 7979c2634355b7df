//go:build cpeers

// A failed call leaves a wrong result, which the comparison in Go reports.

#include <gmp.h>
#include <openssl/bn.h>
#include <openssl/crypto.h>
#include <openssl/evp.h>
#include <openssl/rsa.h>
#include <stdlib.h>
#include <string.h>

#include "peers.h"

enum {
  GMP_EXP, GMP_EXP_SEC, GMP_INV, GMP_INV_SEC, GMP_ENCRYPT, GMP_DECRYPT,
  SSL_EXP, SSL_EXP_CT, SSL_EXP_PREPARED, SSL_PRIVATE, SSL_ENCRYPT, SSL_DECRYPT
};
// After the operands and the result come three temporaries, and the two inverses that a Paillier
// key keeps, 1/q mod p and 1/p mod q. The first run, which is not timed, finds those.
enum { X, E, M, Z, T, U, V, Q_INVERSE, P_INVERSE, SLOTS };
enum { MAX_BYTES = 1024 }; // of a modulus in GMP_INV_SEC and SSL_PRIVATE

typedef struct {
  mpz_t gmp[SLOTS];
  BIGNUM *ssl[SLOTS];
  BN_MONT_CTX *mont;
} job;

struct peers {
  int count;
  job *jobs;
  BN_CTX *ctx;
  EVP_PKEY_CTX *rsa;
};

const char *peers_gmp_version(void) { return gmp_version; }
const char *peers_ssl_version(void) { return OpenSSL_version(OPENSSL_VERSION_STRING); }

peers *peers_new(int count, const unsigned char *key, long key_len) {
  peers *p = calloc(1, sizeof *p);
  p->count = count;
  p->jobs = calloc(count, sizeof(job));
  p->ctx = BN_CTX_new();
  for (int i = 0; i < count; i++) {
    for (int slot = 0; slot < SLOTS; slot++) {
      mpz_init(p->jobs[i].gmp[slot]);
      p->jobs[i].ssl[slot] = BN_new();
    }
  }
  if (key_len > 0) {
    p->rsa = EVP_PKEY_CTX_new(d2i_PrivateKey(EVP_PKEY_RSA, NULL, &key, key_len), NULL);
    EVP_PKEY_decrypt_init(p->rsa);
    EVP_PKEY_CTX_set_rsa_padding(p->rsa, RSA_NO_PADDING);
  }
  return p;
}

void peers_set(peers *p, int i, int slot, const char *hex) {
  job *j = &p->jobs[i];
  mpz_set_str(j->gmp[slot], hex, 16);
  BN_hex2bn(&j->ssl[slot], hex);
  if (slot == M && BN_is_odd(j->ssl[M])) {
    j->mont = BN_MONT_CTX_new();
    BN_MONT_CTX_set(j->mont, j->ssl[M], p->ctx);
  }
}

static void secure_inverse(mpz_t *v) {
  mp_size_t n = mpz_size(v[M]);
  mp_limb_t x[MAX_BYTES / sizeof(mp_limb_t)], scratch[mpn_sec_invert_itch(n)];
  for (mp_size_t i = 0; i < n; i++) x[i] = mpz_getlimbn(v[X], i);
  mpn_sec_invert(mpz_limbs_write(v[Z], n), x, mpz_limbs_read(v[M]), n, 2 * mpz_sizeinbase(v[M], 2), scratch);
  mpz_limbs_finish(v[Z], n);
}

static void rsa_private(EVP_PKEY_CTX *rsa, BIGNUM **v) {
  unsigned char in[MAX_BYTES], out[MAX_BYTES];
  size_t size = BN_num_bytes(v[M]), out_size = sizeof out;
  BN_bn2binpad(v[X], in, size);
  if (EVP_PKEY_decrypt(rsa, out, &out_size, in, size) > 0) BN_bin2bn(out, out_size, v[Z]);
}

static void gmp_encrypt(mpz_t *v) {
  mpz_mul(v[T], v[M], v[M]);
  mpz_powm(v[Z], v[X], v[M], v[T]);
  mpz_mul(v[U], v[E], v[M]);
  mpz_add_ui(v[U], v[U], 1);
  mpz_mul(v[U], v[U], v[Z]);
  mpz_mod(v[Z], v[U], v[T]);
}

static void ssl_encrypt(BIGNUM **v, BN_CTX *ctx) {
  BN_sqr(v[T], v[M], ctx);
  BN_mod_exp(v[Z], v[X], v[M], v[T], ctx);
  BN_mul(v[U], v[E], v[M], ctx);
  BN_add_word(v[U], 1);
  BN_mod_mul(v[Z], v[Z], v[U], v[T], ctx);
}

// The two halves set the slot z to the message modulo the prime in the slot p.
static void gmp_half(mpz_t *v, int z, int p, int inverse) {
  mpz_mul(v[T], v[p], v[p]);
  mpz_sub_ui(v[U], v[p], 1);
  mpz_powm(v[z], v[X], v[U], v[T]);
  mpz_ui_sub(v[z], 1, v[z]);
  mpz_divexact(v[z], v[z], v[p]);
  mpz_mul(v[z], v[z], v[inverse]);
  mpz_mod(v[z], v[z], v[p]);
}

static void ssl_half(BIGNUM **v, int z, int p, int inverse, BN_CTX *ctx) {
  BN_sqr(v[T], v[p], ctx);
  BN_sub(v[U], v[p], BN_value_one());
  BN_mod_exp(v[z], v[X], v[U], v[T], ctx);
  BN_sub(v[z], BN_value_one(), v[z]);
  BN_div(v[T], NULL, v[z], v[p], ctx);
  BN_mod_mul(v[z], v[T], v[inverse], v[p], ctx);
}

static void gmp_decrypt(mpz_t *v) {
  if (mpz_sgn(v[Q_INVERSE]) == 0) {
    mpz_invert(v[Q_INVERSE], v[M], v[E]);
    mpz_invert(v[P_INVERSE], v[E], v[M]);
  }
  gmp_half(v, Z, E, Q_INVERSE);
  gmp_half(v, V, M, P_INVERSE);
  mpz_sub(v[Z], v[Z], v[V]);
  mpz_mul(v[Z], v[Z], v[Q_INVERSE]);
  mpz_mod(v[Z], v[Z], v[E]);
  mpz_mul(v[Z], v[Z], v[M]);
  mpz_add(v[Z], v[Z], v[V]);
}

static void ssl_decrypt(BIGNUM **v, BN_CTX *ctx) {
  if (BN_is_zero(v[Q_INVERSE])) {
    BN_mod_inverse(v[Q_INVERSE], v[M], v[E], ctx);
    BN_mod_inverse(v[P_INVERSE], v[E], v[M], ctx);
  }
  ssl_half(v, Z, E, Q_INVERSE, ctx);
  ssl_half(v, V, M, P_INVERSE, ctx);
  BN_sub(v[Z], v[Z], v[V]);
  BN_mod_mul(v[T], v[Z], v[Q_INVERSE], v[E], ctx);
  BN_mul(v[Z], v[T], v[M], ctx);
  BN_add(v[Z], v[Z], v[V]);
}

void peers_run(peers *p, int op) {
  for (job *j = p->jobs; j < p->jobs + p->count; j++) {
    mpz_t *g = j->gmp;
    BIGNUM **s = j->ssl;
    switch (op) {
    case GMP_EXP: mpz_powm(g[Z], g[X], g[E], g[M]); break;
    case GMP_EXP_SEC: mpz_powm_sec(g[Z], g[X], g[E], g[M]); break;
    case GMP_INV: mpz_invert(g[Z], g[X], g[M]); break;
    case GMP_INV_SEC: secure_inverse(g); break;
    case GMP_ENCRYPT: gmp_encrypt(g); break;
    case GMP_DECRYPT: gmp_decrypt(g); break;
    case SSL_EXP: BN_mod_exp(s[Z], s[X], s[E], s[M], p->ctx); break;
    case SSL_EXP_CT: BN_mod_exp_mont_consttime(s[Z], s[X], s[E], s[M], p->ctx, NULL); break;
    case SSL_EXP_PREPARED: BN_mod_exp_mont(s[Z], s[X], s[E], s[M], p->ctx, j->mont); break;
    case SSL_PRIVATE: rsa_private(p->rsa, s); break;
    case SSL_ENCRYPT: ssl_encrypt(s, p->ctx); break;
    case SSL_DECRYPT: ssl_decrypt(s, p->ctx); break;
    }
  }
}

char *peers_result(peers *p, int i, int op) {
  if (op < SSL_EXP) return mpz_get_str(NULL, 16, p->jobs[i].gmp[Z]);
  char *hex = BN_bn2hex(p->jobs[i].ssl[Z]), *copy = strdup(hex);
  OPENSSL_free(hex);
  return copy;
}
