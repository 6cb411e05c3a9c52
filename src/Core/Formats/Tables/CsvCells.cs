using System.Buffers;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;

namespace IcePipeline.Formats.Tables;

/// <summary>Cells of CSV as bytes, the same on every platform and quick enough for millions of rows. An unknown number is an empty cell.</summary>
internal sealed class CsvCells
{
    private const int ChunkBytes = 1 << 16;
    private const int MaxNumberBytes = 32;

    private readonly ArrayBufferWriter<byte> _bytes = new();

    public CsvCells Clear()
    {
        _bytes.ResetWrittenCount();
        return this;
    }

    public CsvCells Text(string text) => Add(Encoding.UTF8.GetBytes(Csv.Text(text))).Add(","u8);

    /// <summary>One of the program's own words, which needs no quoting.</summary>
    public CsvCells Word(string word)
    {
        Encoding.UTF8.GetBytes(word, _bytes);
        return Add(","u8);
    }

    public CsvCells Day(DateOnly day) => Word(day.ToString("O", CultureInfo.InvariantCulture));

    public CsvCells Number(double? value, int decimals = 0)
    {
        Digits(value ?? double.NaN, decimals);
        return Add(","u8);
    }

    /// <summary>To the picosecond, as a count of nanoseconds with an exponent: 3335.641e-9.</summary>
    public CsvCells Seconds(double seconds) => Add(Digits(seconds * 1e9, 3) ? "e-9,"u8 : ","u8);

    public CsvCells Cells(CsvCells others) => Add(others._bytes.WrittenSpan);

    /// <summary>Ends the row, and passes on what has gathered once it is worth a write.</summary>
    public void EndRow(Stream stream)
    {
        MemoryMarshal.AsMemory(_bytes.WrittenMemory).Span[^1] = (byte)'\n';
        if (_bytes.WrittenCount >= ChunkBytes)
        {
            Flush(stream);
        }
    }

    public void Flush(Stream stream)
    {
        stream.Write(_bytes.WrittenSpan);
        Clear();
    }

    private CsvCells Add(ReadOnlySpan<byte> bytes)
    {
        _bytes.Write(bytes);
        return this;
    }

    /// <summary>Formatting a scaled integer is several times quicker than formatting a double. An unknown value writes nothing.</summary>
    private bool Digits(double value, int decimals)
    {
        ReadOnlySpan<double> scales = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7];
        var scaled = Math.Round(value * scales[decimals]);
        if (!(Math.Abs(scaled) < 1e18))
        {
            return false;
        }

        var text = _bytes.GetSpan(MaxNumberBytes);
        var (whole, fraction) = Math.DivRem((long)Math.Abs(scaled), (long)scales[decimals]);
        var length = scaled < 0 ? 1 : 0;
        text[0] = (byte)'-';
        whole.TryFormat(text[length..], out var digits, default, CultureInfo.InvariantCulture);
        length += digits;
        text[length] = (byte)'.';
        for (var place = decimals; place > 0; place--, fraction /= 10)
        {
            text[length + place] = (byte)('0' + fraction % 10);
        }

        _bytes.Advance(decimals == 0 ? length : length + 1 + decimals);
        return true;
    }
}
