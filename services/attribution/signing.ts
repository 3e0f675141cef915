import { createHmac, createSecretKey, randomBytes, randomInt, timingSafeEqual, type KeyObject } from 'node:crypto';
import { readLabel, writeLabel, type ListLabel } from '../../schema/recommendation-id.js';
import type { Catalogue } from '../ports/stores.js';

const SECRETS = 'secrets';
const SECRET_ID = 'recommendation-id';
/** 132 bits of base64url. */
const SIGNATURE_CHARACTERS = 22;
const SERIALS = 2 ** 30;

/** Signs recommendation ids, and tells them from forged ones. */
export class IdSigner {
  readonly #key: KeyObject;
  #serial = randomInt(SERIALS);

  constructor(secret: string) {
    this.#key = createSecretKey(secret, 'utf8');
  }

  sign(label: ListLabel): string {
    const signed = writeLabel(label, (this.#serial = (this.#serial + 1) % SERIALS));
    return `${signed}.${this.#signature(signed)}`;
  }

  /** Undefined unless this shop signed it. */
  read(recommendationId: string): ListLabel | undefined {
    const dot = recommendationId.lastIndexOf('.');
    const given = Buffer.from(recommendationId.slice(dot + 1));
    const expected = Buffer.from(this.#signature(recommendationId.slice(0, dot)));
    return given.length === expected.length && timingSafeEqual(given, expected)
      ? readLabel(recommendationId)
      : undefined;
  }

  #signature(signed: string): string {
    return createHmac('sha256', this.#key).update(signed).digest('base64url').slice(0, SIGNATURE_CHARACTERS);
  }
}

const signers = new WeakMap<Catalogue, IdSigner>();

/** The shop's signer. Its secret is made by whichever process first needs it, and kept in the catalogue for all. */
export async function signerOf(catalogue: Catalogue): Promise<IdSigner> {
  let signer = signers.get(catalogue);
  if (signer) return signer;
  let secret = catalogue.lastView().documents(SECRETS).get(SECRET_ID);
  if (secret === undefined) {
    await catalogue.putDocument(SECRETS, SECRET_ID, randomBytes(32).toString('hex'), { ifAbsent: true });
    secret = (await catalogue.view()).documents(SECRETS).get(SECRET_ID);
  }
  signers.set(catalogue, (signer = new IdSigner(secret as string)));
  return signer;
}
