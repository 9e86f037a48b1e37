package org.limen.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.limen.core.message.InvalidInput;

class DatasetJsonTest {
    private static final String COLUMNS =
            "[{'name':'A','label':'Titer','dataType':'decimal'},{'name':'Y','dataType':'boolean'},{'name':'x','keySequence':1}]";
    private static final String ROWS = "['1,234.5',true,'a'],['1.234',false,{}],[null,null,[1]]";

    private static String json(String text) {
        return text.replace("COLUMNS", COLUMNS)
                .replace("ROWS", ROWS)
                .replace("LINES", ROWS.replace("],[", "]\n["))
                .replace('\'', '"');
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{'records':3,'columns':COLUMNS,'rows':[ROWS]}",
                "\uFEFF{\n  'sourceSystem':{'rows':[]},'rows':[ROWS],'columns':COLUMNS,'records':3}",
                "{'records':3,'columns':COLUMNS}\nLINES\n",
                "{'clinicalData':{'studyOID':'S','itemGroupData':{'IG.A':{'itemData':[ROWS],'items':COLUMNS}}}}"
            })
    void everyFormGivesTheSameTable(String form) {
        DataFile file = new Reads().of(json(form));
        assertThat(file.labels()).containsEntry("A", "Titer");
        assertThat(Reads.cells(file))
                .containsEntry("A", List.of(1234.5, 1.234, Double.NaN))
                .containsEntry("Y", List.of(1.0, 0.0, Double.NaN));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{'records':4,'columns':COLUMNS}\nLINES\n",
                "{'columns':COLUMNS,'rows':[ROWS",
                "{'columns':COLUMNS,'rows':[ROWS,[1,0]]}",
                "{'columns':COLUMNS,'rows':[ROWS,[1,0,0,0]]}",
                "{'columns':COLUMNS,'rows':[ROWS,{'A':1}]}",
                "{'columns':['A','Y'],'data':[[1,0]]}",
                "[{'A':1,'Y':0}]",
                "{'clinicalData':{'itemGroupData':{'a':{'items':COLUMNS},'b':{'items':COLUMNS}}}}"
            })
    void whatIsCutShortOrAnotherKindOfJsonIsRefused(String form) {
        assertThat(new Reads().refusal(json(form)).reason()).isEqualTo(InvalidInput.Reason.UNREADABLE_FILE);
    }

    @Test
    void theLimitsOfSizeHold() {
        for (String form : List.of(
                "{'columns':COLUMNS,'rows':[[1,0,'" + "x".repeat(40_000) + "']]}",
                "{'columns':COLUMNS,'rows':[[1,0," + "[".repeat(100_000),
                "{'records':20000001,'columns':COLUMNS}",
                "{'columns':[" + "{'name':'a'},".repeat(20_000) + "{}]}")) {
            assertThat(new Reads().refusal(json(form)).reason()).isEqualTo(InvalidInput.Reason.LIMIT_EXCEEDED);
        }
    }
}
