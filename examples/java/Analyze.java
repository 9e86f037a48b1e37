import java.util.Random;
import org.limen.client.LimenClient;
import org.limen.support.net.Credentials;
import org.limen.v1.AnalyzeRequest;
import org.limen.v1.Column;
import org.limen.v1.Point;
import org.limen.v1.Vector;

/** Analyses simulated rows in this JVM or, given HOST:PORT, on a server. */
public final class Analyze {
    private Analyze() {}

    public static void main(String[] args) {
        Random random = new Random(1);
        Vector.Builder marker = Vector.newBuilder();
        Vector.Builder outcome = Vector.newBuilder();
        for (int i = 0; i < 2000; i++) {
            marker.addValues(random.nextDouble());
            outcome.addValues(random.nextDouble() < 0.3 - 0.2 * marker.getValues(i) ? 1 : 0);
        }
        AnalyzeRequest.Builder request = AnalyzeRequest.newBuilder();
        request.getTableBuilder()
                .addColumns(Column.newBuilder().setName("A").setNumbers(marker))
                .addColumns(Column.newBuilder().setName("Y").setNumbers(outcome));
        request.getRolesBuilder().addMarkers("A").setOutcome("Y");
        request.getOptionsBuilder().addThresholds(0).addThresholds(0.5);

        try (LimenClient limen =
                args.length == 0 ? LimenClient.embedded(2) : LimenClient.remote(args[0], Credentials.NONE)) {
            System.out.println("threshold,estimate");
            for (Point point :
                    limen.analyze(request.build()).getCurves(0).getInference().getPointsList()) {
                System.out.println(point.getThreshold() + "," + point.getRisk().getEstimate());
            }
        }
    }
}
