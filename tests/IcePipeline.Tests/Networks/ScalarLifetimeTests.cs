using System.Reflection;
using System.Reflection.Emit;
using IcePipeline.Networks;
using TorchSharp;

namespace IcePipeline.Tests.Networks;

/// <summary>The race that <see cref="Scalars"/> prevents is too rare to provoke, so this reads the compiled code for its cause.</summary>
public sealed class ScalarLifetimeTests
{
    private const BindingFlags All = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;

    private static readonly Dictionary<short, OpCode> Codes = typeof(OpCodes).GetFields().Select(field => (OpCode)field.GetValue(null)!).ToDictionary(code => code.Value);

    [Fact]
    public void No_network_lets_TorchSharp_make_a_scalar_that_nothing_holds()
    {
        var methods = typeof(Scalars).Assembly.GetTypes().SelectMany(type => type.GetMethods(All).Concat<MethodBase>(type.GetConstructors(All))).Where(method => method.Name != nameof(Scalars.Kept));

        var faults = methods.SelectMany(method => Calls(method).Where(called => MakesAScalar(called, [])).Select(called => $"{method.DeclaringType}.{method.Name} calls {called}")).ToList();

        Assert.True(MakesAScalar(typeof(torch.Tensor).GetMethod("op_Addition", [typeof(torch.Tensor), typeof(torch.Tensor)])!, []));
        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }

    private static bool MakesAScalar(MethodBase method, HashSet<MethodBase> seen) => method.Module == typeof(Scalar).Module && seen.Add(method)
        && (method.Name == nameof(ScalarExtensionMethods.ToScalar) && method.IsStatic || Calls(method).Any(called => MakesAScalar(called, seen)));

    private static IEnumerable<MethodBase> Calls(MethodBase method)
    {
        var code = method.GetMethodBody()?.GetILAsByteArray() ?? [];
        for (var at = 0; at < code.Length;)
        {
            var operation = Codes[code[at] == 0xFE ? (short)(0xFE00 | code[at + 1]) : code[at]];
            at += operation.Size;
            if (operation.OperandType == OperandType.InlineMethod)
            {
                yield return method.Module.ResolveMethod(BitConverter.ToInt32(code, at), method.DeclaringType!.GetGenericArguments(), method.IsGenericMethod ? method.GetGenericArguments() : null)!;
            }

            at += operation.OperandType switch
            {
                OperandType.InlineNone => 0,
                OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
                OperandType.InlineVar => 2,
                OperandType.InlineI8 or OperandType.InlineR => 8,
                OperandType.InlineSwitch => 4 + 4 * BitConverter.ToInt32(code, at),
                _ => 4,
            };
        }
    }
}
