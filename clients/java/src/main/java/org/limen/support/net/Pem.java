package org.limen.support.net;

import com.google.protobuf.ByteString;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;

/** Reads certificates and private keys. The JDK takes only PKCS#8 keys, so the two older forms are wrapped as one. */
final class Pem {
    private static final Pattern KEY =
            Pattern.compile("-----BEGIN (RSA |EC )?PRIVATE KEY-----([A-Za-z0-9+/=\\s]+)-----END");
    private static final int SEQUENCE = 0x30;
    private static final int INTEGER = 0x02;
    private static final int OCTETS = 0x04;

    private Pem() {}

    static X509Certificate[] certificates(Path file, ByteString text) {
        try {
            X509Certificate[] found = CertificateFactory.getInstance("X.509")
                    .generateCertificates(text.newInput())
                    .toArray(X509Certificate[]::new);
            if (found.length > 0) {
                return found;
            }
        } catch (GeneralSecurityException e) {
            throw unusable(file, "is not a file of PEM certificates");
        }
        throw unusable(file, "holds no certificate");
    }

    /** The key must be that of {@code owner}: while files are replaced one by one, it is not. */
    static PrivateKey key(Path file, ByteString text, PublicKey owner) {
        Matcher block = KEY.matcher(text.toStringUtf8());
        if (!block.find()) {
            throw unusable(file, "holds no unencrypted PEM private key");
        }
        try {
            ByteString encoded = ByteString.copyFrom(Base64.getMimeDecoder().decode(block.group(2)));
            ByteString pkcs8 = block.group(1) == null
                    ? encoded
                    : element(
                            SEQUENCE,
                            element(INTEGER, ByteString.copyFrom(new byte[1]))
                                    .concat(algorithm(owner))
                                    .concat(element(OCTETS, encoded)));
            PrivateKey key = KeyFactory.getInstance(owner.getAlgorithm())
                    .generatePrivate(new PKCS8EncodedKeySpec(pkcs8.toByteArray()));
            if (isPair(key, owner)) {
                return key;
            }
        } catch (GeneralSecurityException | IllegalArgumentException e) {
            throw unusable(file, "is damaged, or is not the certificate's key");
        }
        throw unusable(file, "is not the certificate's key");
    }

    private static boolean isPair(PrivateKey key, PublicKey owner) throws GeneralSecurityException {
        Signature signature = Signature.getInstance(
                switch (owner.getAlgorithm()) {
                    case "RSA" -> "SHA256withRSA";
                    case "EC" -> "SHA256withECDSA";
                    default -> owner.getAlgorithm();
                });
        signature.initSign(key);
        byte[] signed = signature.sign();
        signature.initVerify(owner);
        return signature.verify(signed);
    }

    /** A public key's encoding opens with the same algorithm identifier as its private key's, which is short. */
    private static ByteString algorithm(PublicKey owner) {
        byte[] der = owner.getEncoded();
        int from = 2 + (der[1] < 0 ? der[1] & 0x7f : 0);
        return ByteString.copyFrom(der, from, 2 + der[from + 1]);
    }

    private static ByteString element(int tag, ByteString body) {
        int size = body.size();
        byte[] head = size < 128
                ? new byte[] {(byte) tag, (byte) size}
                : size < 256
                        ? new byte[] {(byte) tag, (byte) 0x81, (byte) size}
                        : new byte[] {(byte) tag, (byte) 0x82, (byte) (size >> 8), (byte) size};
        return ByteString.copyFrom(head).concat(body);
    }

    static InvalidInput unusable(Path file, String problem) {
        return InvalidInput.of(InvalidInput.Reason.UNREADABLE_FILE, Text.quote(file.toString()) + " " + problem);
    }
}
