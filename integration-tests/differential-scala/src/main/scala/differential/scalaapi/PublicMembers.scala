package differential.scalaapi

import java.io.File
import java.lang.invoke.MethodType
import java.lang.reflect.Constructor
import java.lang.reflect.Executable
import java.lang.reflect.Method
import java.lang.reflect.Modifier
import java.net.URLClassLoader
import scala.language.existentials
import scala.reflect.runtime.universe._
import scala.util.Properties
import scala.util.Try

/**
 * Prints what a Scala program can link against in the classes that the arguments name, and in their companions. Class
 * files call `private[spark]` members public, so this reads Scala's signatures too.
 *
 * A line holds, between tabs: the class, the simple name of the first class to have the member, whether the class
 * introduces it for programs to call, whether it is static, its name, and its descriptor.
 */
object PublicMembers {

  /** Hides Hadoop's annotations, in which Scala's reflection finds a cycle. */
  private object Loader
      extends URLClassLoader(
        Properties.javaClassPath.split(File.pathSeparator).map(new File(_).toURI.toURL),
        ClassLoader.getPlatformClassLoader) {
    override def findClass(name: String): Class[_] =
      if (name.startsWith("org.apache.hadoop.classification.")) throw new ClassNotFoundException(name)
      else if (name.startsWith("scala.")) Class.forName(name, false, getClass.getClassLoader)
      else super.findClass(name)
  }

  private val mirror = runtimeMirror(Loader)

  def main(classNames: Array[String]): Unit = {
    for (name <- classNames; plain <- load(name)) {
      val symbol = mirror.classSymbol(plain)
      val companion = load(name + "$").map(mirror.classSymbol)
      val statics = companion.filter(module => isVisible(module.module) || holdsImplicits(name)).getOrElse(NoSymbol)
      for (member <- membersOf(plain) if isVisible(symbol)) {
        val isForwarder = Modifier.isStatic(member.getModifiers) && !symbol.isJava && !isOfTrait(member)
        print(plain, member, declarations(if (isForwarder) statics else symbol, member))
      }
      for (module <- load(name + "$"); member <- module.getMethods if !Modifier.isStatic(member.getModifiers)) {
        val isForConstructor = member.getName.startsWith("$lessinit$greater")
        print(
          module,
          member,
          declarations(if (isForConstructor && isVisible(symbol)) companion.get else statics, member))
      }
    }
  }

  /** The compiler finds their conversions for a program that cannot name them. */
  private def holdsImplicits(name: String): Boolean = name.matches(".*\\.Writable(Converter|Factory)")

  private def load(name: String): Option[Class[_]] = Try(Class.forName(name, false, Loader)).toOption

  private def membersOf(plain: Class[_]): List[Executable] = plain.getConstructors.toList ++ plain.getMethods

  /** A subclass sees `protected[spark]` members. */
  private def isVisible(symbol: Symbol): Boolean =
    symbol.isProtected || !symbol.isPrivate && symbol.privateWithin == NoSymbol

  /** What the classes that mix a trait in call. */
  private def isOfTrait(member: Executable): Boolean =
    member.getDeclaringClass.isInterface && member.getName.endsWith("$")

  /** The members of the source from which the compiler may have made this one. */
  private def declarations(owner: Symbol, member: Executable): List[Symbol] = {
    val name = member match {
      case _: Constructor[_] => "<init>"
      case _ if isOfTrait(member) && member.getName != "$init$" => member.getName.init
      case _ => member.getName
    }
    val overloads = owner.info
      .member(TermName(name))
      .alternatives
      .filter(overload => overload.isMethod && (!owner.isModuleClass || overload.isPublic && overload.owner == owner))
    val exact =
      overloads.filter(overload => Try(parametersOf(overload) == member.getParameterTypes.toList).getOrElse(false))
    if (exact.nonEmpty) exact else overloads
  }

  private def parametersOf(method: Symbol): List[Class[_]] =
    method.info.erasure.paramLists.flatten.map(parameter => mirror.runtimeClass(parameter.info))

  private def print(owner: Class[_], member: Executable, sources: List[Symbol]): Unit =
    if (sources.nonEmpty && sources.forall(isVisible) && member.getDeclaringClass != classOf[Object]) {
      val (name, result) = member match {
        case method: Method => (method.getName, method.getReturnType)
        case _ => ("<init>", Void.TYPE)
      }
      val isStatic = Modifier.isStatic(member.getModifiers)
      val isCalled = !isStatic && !member.isSynthetic && !name.matches(".*\\$default\\$\\d+") &&
        sources.forall(source => isNew(source) && mirror.runtimeClass(source.owner.asClass) == owner)
      val descriptor = MethodType.methodType(result, member.getParameterTypes).toMethodDescriptorString
      val declarer = (sources.head :: sources.head.overrides).last.owner.name
      println(List[Any](owner.getName, declarer, isCalled, isStatic, name, descriptor).mkString("\t"))
    }

  private def isNew(source: Symbol): Boolean = {
    val isForSubclasses = source.isConstructor && source.owner.isAbstract
    source.isPublic && !source.isSynthetic && source.overrides.isEmpty && !isForSubclasses
  }
}
