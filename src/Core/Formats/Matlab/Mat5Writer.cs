using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;

namespace IcePipeline.Formats.Matlab;

/// <summary>Writes version 5 MAT files, which MATLAB, Octave and SciPy all read. Text and cells are written as rows.</summary>
internal static class Mat5Writer
{
    private const int CellClass = 1, StructClass = 2, CharClass = 4, SingleClass = 7;
    private const int FieldNameWidth = 32;

    public static byte[] Write(MatStruct variables, bool compress)
    {
        using var output = new MemoryStream();
        output.Write(MatFile.Header(version73: false));
        foreach (var (name, value) in variables.Fields)
        {
            if (!compress)
            {
                WriteMatrix(output, name, value);
                continue;
            }

            using var plain = new MemoryStream();
            WriteMatrix(plain, name, value);
            WriteSized(output, Mat5Type.Compressed, () =>
            {
                using var zlib = new ZLibStream(output, CompressionLevel.Optimal, leaveOpen: true);
                plain.WriteTo(zlib);
            });
        }

        return output.ToArray();
    }

    private static void WriteMatrix(MemoryStream output, string name, MatValue value) => WriteSized(output, Mat5Type.Matrix, () =>
    {
        void Begin(int matlabClass, int rows, int columns)
        {
            WriteElement(output, Mat5Type.UInt32, [matlabClass, 0]);
            WriteElement(output, Mat5Type.Int32, [rows, columns]);
            WriteElement<byte>(output, Mat5Type.Int8, Encoding.ASCII.GetBytes(name));
        }

        switch (value)
        {
            case MatNumbers numbers:
                Begin((int)numbers.Class, numbers.Rows, numbers.Columns);
                WriteNumbers(output, numbers);
                break;
            case MatGrid { ByColumn: var grid }:
                Begin(SingleClass, grid.Columns, grid.Rows);
                WriteElement<float>(output, Mat5Type.Single, grid.Values);
                break;
            case MatText { Text: var text }:
                Begin(CharClass, Math.Min(1, text.Length), text.Length);
                WriteElement(output, Ascii.IsValid(text) ? Mat5Type.UInt16 : Mat5Type.Utf16, text.AsSpan());
                break;
            case MatCell { Items: var items }:
                Begin(CellClass, 1, items.Count);
                items.ToList().ForEach(item => WriteMatrix(output, "", item));
                break;
            case MatStruct { Fields: var fields }:
                Begin(StructClass, 1, 1);
                WriteElement(output, Mat5Type.Int32, [FieldNameWidth]);
                WriteElement<byte>(output, Mat5Type.Int8, [.. fields.Keys.SelectMany(FieldName)]);
                fields.Values.ToList().ForEach(field => WriteMatrix(output, "", field));
                break;
            case MatEmptyStruct { Fields: var names }:
                Begin(StructClass, 0, 0);
                WriteElement(output, Mat5Type.Int32, [FieldNameWidth]);
                WriteElement<byte>(output, Mat5Type.Int8, [.. names.SelectMany(FieldName)]);
                break;
            default:
                throw new ArgumentException($"{value} cannot be written.", nameof(value));
        }
    });

    private static byte[] FieldName(string name)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(name.Length, FieldNameWidth);
        return Encoding.ASCII.GetBytes(name.PadRight(FieldNameWidth, '\0'));
    }

    private static void WriteNumbers(MemoryStream output, MatNumbers numbers)
    {
        switch (numbers.Class)
        {
            case MatClass.UInt8:
                WriteElement<byte>(output, Mat5Type.UInt8, Array.ConvertAll(numbers.Values, number => checked((byte)number)));
                break;
            case MatClass.UInt16:
                WriteElement<ushort>(output, Mat5Type.UInt16, Array.ConvertAll(numbers.Values, number => checked((ushort)number)));
                break;
            default:
                WriteElement<double>(output, Mat5Type.Double, numbers.Values);
                break;
        }
    }

    private static void WriteElement<T>(MemoryStream output, Mat5Type type, ReadOnlySpan<T> values)
        where T : unmanaged
    {
        // MATLAB accepts a struct's name width only in the short form.
        var bytes = MemoryMarshal.AsBytes(values);
        ReadOnlySpan<int> tag = bytes.Length is > 0 and <= 4 ? [(int)type | (bytes.Length << 16)] : [(int)type, bytes.Length];
        output.Write(MemoryMarshal.AsBytes(tag));
        output.Write(bytes);
        output.Write(new byte[-(tag.Length * 4 + bytes.Length) & 7]);
    }

    private static void WriteSized(MemoryStream output, Mat5Type type, Action writeBody)
    {
        output.Write(MemoryMarshal.AsBytes([(int)type, 0]));
        var start = (int)output.Position;
        writeBody();
        MemoryMarshal.Write(output.GetBuffer().AsSpan(start - 4), (int)output.Position - start);
    }
}
