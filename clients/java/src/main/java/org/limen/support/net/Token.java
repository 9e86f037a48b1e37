package org.limen.support.net;

import com.google.common.base.Splitter;
import com.google.common.hash.Hashing;
import com.google.protobuf.ByteString;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;

/**
 * A line of a token file: a bearer token, after its holder's name if it has one.
 *
 * @param holder who calls with it; tokens of one holder see the same jobs
 */
public record Token(String holder, String secret) {
    /** A token without a name is its own holder, since nothing says who else has the file's other tokens. */
    public static Token unnamed(String secret) {
        return new Token(
                "token-"
                        + Hashing.sha256()
                                .hashString(secret, StandardCharsets.UTF_8)
                                .toString()
                                .substring(0, 16),
                secret);
    }

    /** A file's tokens as they are now. */
    public static Supplier<List<Token>> in(Path file) {
        return new Reloading<>(List.of(file), texts -> parse(file, texts.get(0)));
    }

    private static List<Token> parse(Path file, ByteString text) {
        List<Token> tokens = new ArrayList<>();
        for (String line :
                text.toStringUtf8().lines().filter(each -> !each.isBlank()).toList()) {
            List<String> words = Splitter.onPattern("\\s+").splitToList(line.strip());
            if (words.size() > 2 || !words.stream().allMatch(word -> word.matches("[!-~]+"))) {
                throw InvalidInput.of(
                        InvalidInput.Reason.OUT_OF_RANGE,
                        "each line of " + Text.quote(file.toString())
                                + " must be TOKEN or NAME TOKEN, both printable ASCII without spaces");
            }
            tokens.add(words.size() == 1 ? unnamed(words.get(0)) : new Token(words.get(0), words.get(1)));
        }
        if (tokens.isEmpty()) {
            throw InvalidInput.of(
                    InvalidInput.Reason.MISSING_VALUE, "the token file " + Text.quote(file.toString()) + " is empty");
        }
        return List.copyOf(tokens);
    }

    @Override
    public String toString() {
        return "Token[" + holder + "]";
    }
}
