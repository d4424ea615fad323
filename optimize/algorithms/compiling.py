# TEMPORARY: delete this file
from sections.compiled import strict_kernel

step = strict_kernel
