using System.Buffers.Binary;
using System.Text;
using IcePipeline.Common;

namespace IcePipeline.Formats.Weights;

/// <summary>A Python name that a pickle mentions. It is only ever text.</summary>
internal sealed record PythonName(string Name);

/// <summary>A call that a pickle asks for. It is recorded and never made.</summary>
internal sealed class PickledCall(string function, object?[] arguments)
{
    public string Function => function;

    public object?[] Arguments => arguments;
}

/// <summary>A reference to data that lies outside the pickle.</summary>
internal sealed class PersistentId(object? value)
{
    public object? Value => value;
}

/// <summary>
/// Reads pickle protocols 2 to 5 into inert values. A pickle is a program, so this is no general unpickler: it has no way
/// to call or construct anything, and it refuses a file that names what weights have no need of.
/// </summary>
internal sealed class PickleReader(byte[] bytes)
{
    private const int MaxOperations = 5_000_000;

    // Tensors and their containers, and the plain values that training scripts save beside them.
    private static readonly HashSet<string> Expected =
    [
        "collections.OrderedDict", "collections.defaultdict", "collections.Counter", "argparse.Namespace", "_codecs.encode",
        "torch._utils._rebuild_tensor", "torch._utils._rebuild_tensor_v2", "torch._utils._rebuild_parameter", "torch.Size", "torch.device",
        "numpy.dtype", "numpy.ndarray", "numpy.core.multiarray.scalar", "numpy.core.multiarray._reconstruct", "numpy._core.multiarray.scalar", "numpy._core.multiarray._reconstruct",
        "__builtin__.set", "__builtin__.dict", "builtins.set", "builtins.dict", "pathlib.PosixPath", "pathlib.WindowsPath", "pathlib._local.PosixPath", "datetime.datetime",
    ];

    private readonly List<object?> stack = [];
    private readonly Stack<int> marks = [];
    private readonly Dictionary<long, object?> memo = [];
    private int position;

    public List<PersistentId> PersistentIds { get; } = [];

    /// <summary>The next pickle. Tuples are arrays, and dicts keep their text keys only.</summary>
    public object? Read()
    {
        memo.Clear();
        for (var count = 0; count < MaxOperations; count++)
        {
            var code = (char)Take(1).Span[0];
            if (code == '.')
            {
                return Pop();
            }

            if (!Arrange(code))
            {
                stack.Add(Value(code));
            }
        }

        throw new UnusableInputException($"its pickle has more than the limit of {MaxOperations:N0} operations.");
    }

    public ReadOnlyMemory<byte> Take(long count) =>
        count >= 0 && count <= bytes.Length - position ? bytes.AsMemory((position += (int)count) - (int)count, (int)count) : throw new EndOfStreamException();

    /// <summary>A little-endian whole number; those of under eight bytes have no sign.</summary>
    public long Number(int size)
    {
        Span<byte> padded = stackalloc byte[8];
        Take(size).Span.CopyTo(padded);
        return BinaryPrimitives.ReadInt64LittleEndian(padded);
    }

    private static PythonName Named(string name) => Expected.Contains(name) || (name.Split('.') is ["torch", var type] && type.EndsWith("Storage", StringComparison.Ordinal))
        ? new PythonName(name)
        : throw new UnusableInputException($"it asks for the Python code {InputFile.List([name])}. Nothing was run: only tensors are read. If you trust the file, save its state_dict() from PyTorch.");

    private static object Call(object? arguments, object? function) => ((PythonName)function!).Name switch
    {
        "collections.OrderedDict" => Fill([], arguments is object?[] and [List<object?> pairs] ? [.. pairs.SelectMany(pair => ((IEnumerable<object?>)pair!).Take(2))] : []),
        var name => new PickledCall(name, (object?[])arguments!),
    };

    private static Dictionary<string, object?> Fill(Dictionary<string, object?> dict, object?[] keysAndValues)
    {
        foreach (var pair in keysAndValues.Chunk(2))
        {
            if (pair[0] is string key)
            {
                dict[key] = pair[1];
            }
        }

        return dict;
    }

    /// <summary>The operations that give no new value, by the codes of Python's pickletools.</summary>
    private bool Arrange(char code)
    {
        switch (code)
        {
            case '\x80' or '\x95':
                Take(code == '\x80' ? 1 : 8);
                return true;
            case '(':
                marks.Push(stack.Count);
                return true;
            case 'q' or 'r' or '\x94':
                memo[code == '\x94' ? memo.Count : Number(code == 'q' ? 1 : 4)] = stack[^1];
                return true;
            case 'b' or '0':
                Pop();
                return true;
            case 'a' or 'e' or 's' or 'u' or '\x90':
                var items = Pop(code switch { 'a' => 1, 's' => 2, _ => stack.Count - marks.Pop() });
                (stack[^1] as List<object?>)?.AddRange(items);
                if (stack[^1] is Dictionary<string, object?> dict)
                {
                    Fill(dict, items);
                }

                return true;
            default:
                return false;
        }
    }

    private object? Value(char code) => code switch
    {
        'N' => null,
        '\x88' or '\x89' => code == '\x88',
        'K' => Number(1),
        'M' => Number(2),
        'J' => (long)(int)Number(4),
        '\x8a' => Long(Take(Number(1)).Span),
        'G' => BinaryPrimitives.ReadDoubleBigEndian(Take(8).Span),
        'U' or 'C' or '\x8c' => Text(Number(1)),
        'X' or 'T' or 'B' => Text(Number(4)),
        ')' => Pop(0),
        '\x85' or '\x86' or '\x87' => Pop(code - '\x84'),
        't' or '\x91' => Pop(stack.Count - marks.Pop()),
        ']' or '\x8f' => new List<object?>(),
        '}' => new Dictionary<string, object?>(),
        'h' => memo[Number(1)],
        'j' => memo[Number(4)],
        'c' => Named($"{Line()}.{Line()}"),
        '\x93' => Named(string.Join('.', Pop(2).Cast<string>())),
        'R' or '\x81' => Call(Pop(), Pop()),
        'Q' => Noted(new PersistentId(Pop())),
        _ => throw new UnusableInputException($"its pickle has the operation 0x{(int)code:x2}, which a state dict does not need. Nothing was run."),
    };

    private static long? Long(ReadOnlySpan<byte> digits) => digits.Length <= 8 ? (long)new System.Numerics.BigInteger(digits) : null;

    private PersistentId Noted(PersistentId id)
    {
        PersistentIds.Add(id);
        return id;
    }

    private string Text(long length) => Encoding.UTF8.GetString(Take(length).Span);

    private string Line() => Text(bytes.AsSpan(position).IndexOf((byte)'\n') + 1).TrimEnd('\n');

    private object? Pop() => Pop(1)[0];

    private object?[] Pop(int count)
    {
        var items = stack[^count..].ToArray();
        stack.RemoveRange(stack.Count - count, count);
        return items;
    }
}
