using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;
using IcePipeline.Common;

namespace IcePipeline.Formats.Matlab;

/// <summary>Reads the version 5 layout of MathWorks' "MAT-File Format".</summary>
internal sealed class Mat5Reader(Mat5Input input, MatSelection selection, MatBudget budget)
{
    private const int CellClass = 1, StructClass = 2, CharClass = 4, FirstNumberClass = 6, LastNumberClass = 15, OpaqueClass = 17;
    private const uint ComplexFlag = 0x800;
    private const int LongestName = 4096;

    public static MatStruct Read(byte[] bytes, MatSelection selection)
    {
        var (variables, budget, scratch) = (new OrderedDictionary<string, MatValue>(), new MatBudget(bytes.Length), new byte[1 << 16]);

        // Each variable states its size, so a file past the limits is refused before any of it is kept.
        var declared = new MatBudget(bytes.Length);
        ForEachVariable(bytes, scratch, declared, (input, _) =>
        {
            declared.Enter(0);
            declared.Spend(input.ReadTag().Length);
        });
        ForEachVariable(bytes, scratch, budget, (input, stream) =>
        {
            var (name, value) = new Mat5Reader(input, selection, budget).ReadMatrix(null, 0);
            if (name.Length > 0)
            {
                variables[name] = value;
            }

            // Only reading past the end makes zlib check its sum.
            _ = value is MatSkipped ? 0 : stream.Read(scratch);
        });
        return new MatStruct(variables);
    }

    private static void ForEachVariable(byte[] bytes, byte[] scratch, MatBudget budget, Action<Mat5Input, Stream> read)
    {
        var bigEndian = bytes[126] == 'M';
        uint Word(int at) => bigEndian ? BinaryPrimitives.ReadUInt32BigEndian(bytes.AsSpan(at)) : BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(at));

        // Some writers pad the file with zeros, but a big-endian tag also begins with them.
        for (var start = MatFile.HeaderLength; bigEndian ? start < bytes.Length : bytes.AsSpan(start).ContainsAnyExcept((byte)0);)
        {
            var end = start + 8L + (start + 8 <= bytes.Length ? Word(start + 4) : 0);
            if (end > bytes.Length)
            {
                throw InputFile.Truncated($"it has {bytes.Length:N0} bytes, and a variable runs to byte {end:N0}");
            }

            var (compressed, length) = ((Mat5Type)Word(start) == Mat5Type.Compressed, (int)(end - start));
            using Stream stream = compressed
                ? new ZLibStream(new MemoryStream(bytes, start + 8, length - 8), CompressionMode.Decompress)
                : new MemoryStream(bytes, start, length);
            try
            {
                read(new Mat5Input(stream, compressed ? (long)length * InputLimits.DeflateRatio : length, bigEndian, scratch, budget), stream);
            }
            catch (InvalidDataException)
            {
                throw InputFile.Damaged($"the variable at byte {start:N0} does not decompress");
            }

            start = (int)end;
        }
    }

    private static string Name(ReadOnlySpan<byte> letters) => Encoding.UTF8.GetString(letters).Split('\0')[0];

    private (string Name, MatValue Value) ReadMatrix(string? path, int depth)
    {
        budget.Enter(depth);
        var tag = input.ReadTag();
        if (tag.Type != Mat5Type.Matrix)
        {
            throw InputFile.Damaged("something else stands where a variable should");
        }

        if (tag.Length == 0 || (path is not null && !selection.Wants(path)))
        {
            input.SkipTo(tag.End);
            return ("", tag.Length == 0 ? new MatNumbers(0, 0, []) : new MatSkipped());
        }

        var flags = input.ReadElement<uint>("an array's flags", 2).FirstOrDefault();
        var dimensions = (flags & 0xff) == OpaqueClass ? [] : input.ReadElement<long>("an array's list of dimensions", 64);
        var name = Name(input.ReadElement<byte>("a variable's name", LongestName));
        if (path is null && !selection.Wants(name))
        {
            return (name, new MatSkipped());
        }

        path ??= name;
        var value = (flags & 0xff) switch
        {
            CellClass => ReadItems(path, dimensions, () => ReadMatrix(path, depth + 1).Value),
            StructClass => ReadStruct(path, dimensions, depth),
            CharClass => ReadText(path),
            >= FirstNumberClass and <= LastNumberClass when selection.WantsGrid(path) => ReadGrid(path, dimensions, (flags & ComplexFlag) != 0),
            >= FirstNumberClass and <= LastNumberClass => ReadNumbers(path, dimensions),
            _ => (MatValue)new MatSkipped(),
        };
        input.SkipTo(tag.End);
        return (name, value);
    }

    private static MatCell ReadItems(string path, long[] dimensions, Func<MatValue> read)
    {
        var (rows, columns) = MatBudget.Shape(path, dimensions, isGrid: false);
        return new MatCell([.. Enumerable.Range(0, InputLimits.Check($"the length of {path}", rows * columns, InputLimits.Items)).Select(_ => read())]);
    }

    private MatValue ReadStruct(string path, long[] dimensions, int depth)
    {
        var width = Math.Max(1, input.ReadElement<int>("a struct's name width", 1).FirstOrDefault());
        var names = input.ReadElement<byte>($"the field names of {path}", InputLimits.VariableLength);
        var elements = ReadItems(path, dimensions, () =>
        {
            budget.Enter(depth);
            var fields = new OrderedDictionary<string, MatValue>();
            foreach (var field in names.Chunk(width).Select(letters => Name(letters)))
            {
                fields[field] = ReadMatrix($"{path}.{field}", depth + 1).Value;
            }

            return new MatStruct(fields);
        });
        return elements.Items is [var only] ? only : elements;
    }

    private MatText ReadText(string path)
    {
        var tag = input.ReadTag();
        var count = InputLimits.Check($"the length of {path}", tag.Count, InputLimits.VariableLength);
        return new MatText(tag.Width == 1
            ? Encoding.UTF8.GetString(input.ReadValues<byte>(tag, count))
            : string.Concat(input.ReadValues<ushort>(tag, count).Select(unit => (char)unit)));
    }

    private MatNumbers ReadNumbers(string path, long[] dimensions)
    {
        var (rows, columns) = MatBudget.Shape(path, dimensions, isGrid: false);
        return new MatNumbers(rows, columns, input.ReadValues<double>(input.ReadTag(), rows * columns));
    }

    private MatGrid ReadGrid(string path, long[] dimensions, bool complex)
    {
        var (rows, columns) = MatBudget.Shape(path, dimensions, isGrid: true);
        budget.AddGrid(path, rows * columns);
        var grid = new Raster(columns, rows, input.ReadValues<float>(input.ReadTag(), rows * columns));
        if (complex)
        {
            var (tag, imaginary) = (input.ReadTag(), new float[rows]);
            if (tag.Count != grid.Values.Length)
            {
                throw InputFile.Damaged($"the real and imaginary parts of {path} differ in size");
            }

            for (var column = 0; column < columns; column++)
            {
                input.Fill<float>(tag, imaginary);
                var real = grid.Row(column);
                for (var row = 0; row < rows; row++)
                {
                    real[row] = real[row] * real[row] + imaginary[row] * imaginary[row];
                }
            }
        }

        return new MatGrid(grid, complex);
    }
}
