package org.limen.support.net;

import java.net.Socket;
import java.nio.file.Path;
import java.security.Principal;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.X509ExtendedKeyManager;
import org.jspecify.annotations.Nullable;

/** This side's certificate and key, as their files have them at each handshake. */
final class ReloadingIdentity extends X509ExtendedKeyManager {
    /** A handshake asks for the chain and the key apart, by alias, and must get a pair although the files change. */
    private final Map<String, Pair> pairs = new ConcurrentHashMap<>();

    private final Reloading<String> alias;

    private record Pair(X509Certificate[] chain, PrivateKey key) {}

    ReloadingIdentity(Path certificate, Path key) {
        alias = new Reloading<>(List.of(certificate, key), texts -> {
            X509Certificate[] chain = Pem.certificates(certificate, texts.get(0));
            String name = Integer.toString(pairs.size());
            pairs.put(name, new Pair(chain, Pem.key(key, texts.get(1), chain[0].getPublicKey())));
            return name;
        });
    }

    @Override
    public X509Certificate @Nullable [] getCertificateChain(String name) {
        return pairs.containsKey(name) ? pairs.get(name).chain().clone() : null;
    }

    @Override
    public @Nullable PrivateKey getPrivateKey(String name) {
        return pairs.containsKey(name) ? pairs.get(name).key() : null;
    }

    @Override
    public String chooseEngineClientAlias(String[] types, Principal[] issuers, SSLEngine engine) {
        return alias.get();
    }

    @Override
    public String chooseEngineServerAlias(String type, Principal[] issuers, SSLEngine engine) {
        return alias.get();
    }

    @Override
    public String chooseClientAlias(String[] types, Principal[] issuers, Socket socket) {
        return alias.get();
    }

    @Override
    public String chooseServerAlias(String type, Principal[] issuers, Socket socket) {
        return alias.get();
    }

    @Override
    public String[] getClientAliases(String type, Principal[] issuers) {
        return new String[] {alias.get()};
    }

    @Override
    public String[] getServerAliases(String type, Principal[] issuers) {
        return getClientAliases(type, issuers);
    }
}
