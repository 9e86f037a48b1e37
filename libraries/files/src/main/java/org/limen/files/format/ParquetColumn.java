package org.limen.files.format;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HexFormat;
import java.util.OptionalInt;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReaderImpl;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.TimeUnit;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Type;
import org.limen.files.time.DurationText;

/** One column of a Parquet row group. Dates are days since 1970, times and timestamps are seconds, and durations are days. */
final class ParquetColumn {
    private static final long JULIAN_DAY_OF_1970 = 2_440_588;

    private static final long LARGEST_EXACT = 1L << 53;

    private final SchemaElement field;
    private final LogicalType meaning;
    private final ColumnReader reader;
    private final int present;
    private final OptionalInt durationPlaces;
    private long row = -1;
    private Cell cell = Cell.Written.EMPTY;

    /** For durations, {@code durationPlaces} gives the decimal places of their count of seconds. */
    ParquetColumn(SchemaElement field, OptionalInt durationPlaces, ParquetPages pages) {
        this.field = field;
        this.durationPlaces = durationPlaces;
        meaning = field.isSetLogicalType() ? field.getLogicalType() : new LogicalType();
        present = field.getRepetition_type() == FieldRepetitionType.REQUIRED ? 0 : 1;
        PrimitiveType type = new PrimitiveType(
                present == 0 ? Type.Repetition.REQUIRED : Type.Repetition.OPTIONAL,
                field.getType() == org.apache.parquet.format.Type.BYTE_ARRAY
                        ? PrimitiveType.PrimitiveTypeName.BINARY
                        : PrimitiveType.PrimitiveTypeName.valueOf(
                                field.getType().name()),
                field.getType_length(),
                field.getName());
        reader = new ColumnReaderImpl(
                new ColumnDescriptor(new String[] {field.getName()}, type, 0, present),
                pages,
                new PrimitiveConverter() {},
                null);
    }

    static TimeScale timeScale(SchemaElement field, ParquetTimes times) {
        LogicalType meaning = field.isSetLogicalType() ? field.getLogicalType() : new LogicalType();
        ConvertedType older = field.getConverted_type();
        if (older == ConvertedType.INTERVAL
                || times.durationPlaces(field.getName()).isPresent()) {
            return TimeScale.DAYS;
        }
        if (meaning.isSetTIMESTAMP()
                || String.valueOf(older).startsWith("TIMESTAMP")
                || field.getType() == org.apache.parquet.format.Type.INT96) {
            return TimeScale.dates(TimeScale.SECONDS_A_DAY, times.zone(field.getName()));
        }
        return meaning.isSetDATE() || older == ConvertedType.DATE ? TimeScale.dates(1, "UTC") : TimeScale.NONE;
    }

    /** Rows must be asked for in order. */
    Cell at(long wanted) {
        for (; row < wanted; row++) {
            cell = reader.getCurrentDefinitionLevel() == present ? value() : Cell.Written.EMPTY;
            reader.consume();
        }
        return cell;
    }

    private Cell value() {
        boolean unsigned = meaning.isSetINTEGER()
                ? !meaning.getINTEGER().isIsSigned()
                : String.valueOf(field.getConverted_type()).startsWith("UINT");
        return switch (field.getType()) {
            case BOOLEAN -> Cell.of(reader.getBoolean() ? "TRUE" : "FALSE");
            case DOUBLE -> Cell.of(reader.getDouble());
            // The shortest decimal, so that a stored 0.7 is at least the threshold 0.7.
            case FLOAT -> Cell.of(Double.parseDouble(Float.toString(reader.getFloat())));
            case INT32 -> whole(unsigned ? Integer.toUnsignedLong(reader.getInteger()) : reader.getInteger());
            case INT64 ->
                unsigned && reader.getLong() < 0
                        ? Cell.of(Long.toUnsignedString(reader.getLong()))
                        : whole(reader.getLong());
            case INT96 -> {
                ByteBuffer moment =
                        ByteBuffer.wrap(reader.getBinary().getBytes()).order(ByteOrder.LITTLE_ENDIAN);
                yield Cell.of(
                        (double) moment.getLong() / 1e9 + 86_400.0 * (double) (moment.getInt() - JULIAN_DAY_OF_1970));
            }
            case BYTE_ARRAY, FIXED_LEN_BYTE_ARRAY -> bytes(reader.getBinary());
        };
    }

    private Cell whole(long value) {
        int scale = isDecimal() ? scale() : secondsScale();
        if (durationPlaces.isPresent()) {
            return Cell.of(BigDecimal.valueOf(value, scale != 0 ? scale : durationPlaces.getAsInt())
                            .doubleValue()
                    / TimeScale.SECONDS_A_DAY);
        }
        if (scale != 0) {
            return Cell.of(BigDecimal.valueOf(value, scale).doubleValue());
        }
        if (meaning.isSetDATE() || field.getConverted_type() == ConvertedType.DATE) {
            return new Cell.Stored((double) value, Cell.Shown.DATE);
        }
        // Long ids would lose digits as doubles, and merge.
        return value > LARGEST_EXACT || value < -LARGEST_EXACT
                ? Cell.of(Long.toString(value))
                : Cell.of((double) value);
    }

    private Cell bytes(Binary value) {
        if (value.length() > 4 * FileLimits.CELL_LENGTH) {
            throw FileLimits.exceeded("a cell has over " + FileLimits.CELL_LENGTH + " characters");
        }
        if (isDecimal()) {
            return Cell.of(new BigDecimal(new BigInteger(value.getBytes()), scale()).doubleValue());
        }
        if (field.getConverted_type() == ConvertedType.INTERVAL) {
            // Months, days and milliseconds.
            ByteBuffer parts = ByteBuffer.wrap(value.getBytes()).order(ByteOrder.LITTLE_ENDIAN);
            return Cell.of(DurationText.Unit.MONTHS.days * parts.getInt()
                    + parts.getInt()
                    + Integer.toUnsignedLong(parts.getInt()) / (1000 * TimeScale.SECONDS_A_DAY));
        }
        if (meaning.isSetFLOAT16()) {
            return new Cell.Unknown("float16", "is a type that is not read; store the column as float or double");
        }
        return Cell.of(
                field.getType() == org.apache.parquet.format.Type.BYTE_ARRAY || meaning.isSetSTRING()
                        ? value.toStringUsingUTF8()
                        : "0x" + HexFormat.of().formatHex(value.getBytes()));
    }

    private boolean isDecimal() {
        return meaning.isSetDECIMAL() || field.getConverted_type() == ConvertedType.DECIMAL;
    }

    private int scale() {
        return meaning.isSetDECIMAL() ? meaning.getDECIMAL().getScale() : field.getScale();
    }

    /** The decimal places of a count of parts of a second; 0 for any other number. */
    private int secondsScale() {
        if (meaning.isSetTIMESTAMP() || meaning.isSetTIME()) {
            TimeUnit unit = meaning.isSetTIME()
                    ? meaning.getTIME().getUnit()
                    : meaning.getTIMESTAMP().getUnit();
            return unit.isSetMILLIS() ? 3 : unit.isSetMICROS() ? 6 : 9;
        }
        String older = String.valueOf(field.getConverted_type());
        return older.endsWith("_MILLIS") ? 3 : older.endsWith("_MICROS") ? 6 : 0;
    }
}
